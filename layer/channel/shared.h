// The memory that the shim and the checker share. Positions in the log count bytes, and wrap.
#pragma once

#include "os/os.h"
#include "wire.h"

#include <stdatomic.h>

enum {
    CACHE_LINE = 64,
    SPIN_NANOSECONDS = 40000, // About what it costs to sleep and be woken.
    FAILURE_BYTES = 1024,
    RUN_MARK_BYTES = OS_PATH_BYTES + 64
};

// Otherwise `adopter` is the id of a program, or 0 if the checker is not on offer.
#define ADOPTER_WANTED UINT32_MAX
#define ADOPTER_ARRIVING (UINT32_MAX - 1)

typedef struct Shared {
    // Why the checker gave up. Always first: a checker of any version can write it.
    char failure[FAILURE_BYTES];

    // Written by the shim.
    _Alignas(CACHE_LINE) _Atomic uint32_t head;
    _Alignas(CACHE_LINE) _Atomic uint32_t doorbell; // Changes when the checker should read on.
    _Atomic uint32_t shim_sleeping;
    _Atomic uint32_t awaited_tail;
    _Atomic uint32_t exiting; // The program has reached exit().

    // Written by the checker. A reply is ready once the tail has passed its question.
    _Alignas(CACHE_LINE) _Atomic uint32_t tail;
    _Atomic uint32_t checker_sleeping;
    _Atomic uint32_t timeout_milliseconds;
    // Changes with each record, and so keeps clear of the tail, on which the shim spins.
    _Alignas(CACHE_LINE) _Atomic uint32_t heartbeat;

    // For a checker that has served another program. See idle_checkers.h.
    _Atomic uint32_t adopter;
    char run_mark[RUN_MARK_BYTES];

    _Alignas(CACHE_LINE) unsigned char log[LIMIT_LOG_BYTES];
    // Of these two, only the pages in use take memory.
    unsigned char bulk[LIMIT_RECORD_BYTES];
    unsigned char reply[LIMIT_REPLY_BYTES];
} Shared;

_Static_assert(OS_WAIT_LINE(offsetof(Shared, doorbell)) != OS_WAIT_LINE(offsetof(Shared, tail)),
               "each side would take wakes that are meant for the other");

// The watchdog rings too, so this is an atomic addition.
static inline void shared_ring(Shared *shared) {
    atomic_fetch_add(&shared->doorbell, 1);
    if (atomic_load(&shared->checker_sleeping))
        os_wake(&shared->doorbell);
}

// Busy-waits briefly for `*word` to differ from `expected`, unless there is only one processor.
static inline bool shared_spin(_Atomic uint32_t *word, uint32_t expected) {
    uint64_t deadline = os_has_several_processors ? os_nanoseconds() + SPIN_NANOSECONDS : 0;
    while (atomic_load(word) == expected) {
        if (os_nanoseconds() > deadline)
            return false;
    }
    return true;
}
