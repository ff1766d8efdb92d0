// Waiting on a word of shared memory. Both sides of the channel use it.
#include "os/linux/linux.h"

#include <limits.h>
#include <linux/futex.h>
#include <sched.h>

static uint64_t nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

uint64_t os_nanoseconds(void) {
    return nanoseconds(CLOCK_MONOTONIC);
}

uint64_t os_processor_milliseconds(void) {
    return nanoseconds(CLOCK_PROCESS_CPUTIME_ID) / 1000000;
}

void os_wait(_Atomic uint32_t *word, uint32_t expected, int milliseconds) {
    KEEP_ERRNO;
    struct timespec timeout = {milliseconds / 1000, (milliseconds % 1000) * 1000000L};
    syscall(SYS_futex, word, FUTEX_WAIT, expected, milliseconds < 0 ? NULL : &timeout, NULL, 0);
}

void os_wake(_Atomic uint32_t *word) {
    KEEP_ERRNO;
    syscall(SYS_futex, word, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

bool os_has_several_processors;

__attribute__((constructor)) static void count_processors(void) {
    KEEP_ERRNO;
    cpu_set_t allowed;
    os_has_several_processors =
        sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) > 1;
}
