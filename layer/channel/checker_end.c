// The checker's end of the channel, loaded through koffi. It is C because JavaScript has no atomics
// on foreign memory, and because the program's death must be noticed while JavaScript is stuck.
#include "channel/shared.h"
#include "os/checker_os.h"

#include <stdio.h>

enum {
    POLL_MILLISECONDS = 100,
    GRACE_MILLISECONDS = 700,
    ARRIVAL_MILLISECONDS = 10000,
};

static Shared *shared;
static bool is_in_run;
static atomic_bool program_ended;
// Tells a watchdog that its program is done with.
static _Atomic uint32_t programs_served;
static struct Reading {
    uint32_t head, last_ring;
    bool is_finishing;
} reading;

// A run needs the whole log judged. Outside one, nobody is left to hear of it.
static bool gets_stuck_on(uint32_t program) {
    uint32_t progress = 0;
    for (uint32_t silence = 0; atomic_load(&programs_served) == program;
         silence += POLL_MILLISECONDS) {
        uint32_t latest = atomic_load(&shared->tail) + atomic_load(&shared->heartbeat);
        if (latest != progress)
            silence = 0;
        progress = latest;
        if (silence >= GRACE_MILLISECONDS &&
            (!is_in_run || silence >= atomic_load(&shared->timeout_milliseconds)))
            return atomic_load(&programs_served) == program;
        os_sleep(POLL_MILLISECONDS);
    }
    return false;
}

static void see_to_the_end(void) {
    uint32_t program = atomic_load(&programs_served);
    atomic_store(&program_ended, true);
    shared_ring(shared);
    if (gets_stuck_on(program))
        os_end_self_and_children();
}

OS_EXPORT bool vkpool_checker_end_open(int program_id, bool in_run) {
    shared = os_map_inherited_memory(sizeof *shared);
    is_in_run = in_run;
    return shared && os_watch_process(program_id, true, see_to_the_end);
}

// Returns what a shim needs to find the memory, or NULL.
OS_EXPORT const char *vkpool_checker_end_renew(void) {
    static char offer[64];
    OsProcess self;
    uint32_t timeout = atomic_load(&shared->timeout_milliseconds);
    atomic_fetch_add(&programs_served, 1);
    if (!os_renew_inherited_memory(shared, sizeof *shared, &self))
        return NULL;
    reading = (struct Reading){0};
    atomic_store(&program_ended, false);
    atomic_store(&shared->timeout_milliseconds, timeout);
    atomic_store(&shared->adopter, ADOPTER_WANTED);
    (void)snprintf(offer, sizeof offer, "%d %llu", self.id, (unsigned long long)self.start_time);
    return offer;
}

OS_EXPORT bool vkpool_checker_end_is_adopted_within(int milliseconds) {
    os_wait(&shared->adopter, ADOPTER_WANTED, milliseconds);
    return atomic_load(&shared->adopter) != ADOPTER_WANTED;
}

// Returns the id of the program that has adopted this checker, or 0.
OS_EXPORT int vkpool_checker_end_end_offer(void) {
    if (atomic_compare_exchange_strong(&shared->adopter, &(uint32_t){ADOPTER_WANTED}, 0))
        return 0;
    // The program may have been killed halfway.
    uint64_t deadline = os_milliseconds() + ARRIVAL_MILLISECONDS;
    while (atomic_load(&shared->adopter) == ADOPTER_ARRIVING && os_milliseconds() < deadline)
        os_wait(&shared->adopter, ADOPTER_ARRIVING, POLL_MILLISECONDS);
    uint32_t id = atomic_load(&shared->adopter);
    return id != ADOPTER_ARRIVING && os_watch_process((int)id, false, see_to_the_end) ? (int)id : 0;
}

OS_EXPORT const char *vkpool_checker_end_run_mark(void) {
    return shared->run_mark;
}

// What src/bridge/checker-end.ts reads and writes in place.
typedef struct Places {
    void *log, *bulk, *reply;
    _Atomic uint32_t *heartbeat, *timeout_milliseconds, *exiting;
} Places;

OS_EXPORT void vkpool_checker_end_places(Places *places) {
    *places = (Places){shared->log,
                       shared->bulk,
                       shared->reply,
                       &shared->heartbeat,
                       &shared->timeout_milliseconds,
                       &shared->exiting};
}

static void wait_for_doorbell(uint32_t last_ring, bool expect_more) {
    if (expect_more && shared_spin(&shared->doorbell, last_ring))
        return;
    atomic_store(&shared->checker_sleeping, 1);
    while (atomic_load(&shared->doorbell) == last_ring)
        os_wait(&shared->doorbell, last_ring, -1);
    atomic_store(&shared->checker_sleeping, 0);
}

// Hands back the log before `tail`, and waits for more. Returns how many bytes to read at least
// (the last record may run past them), or 0 once the program has ended and the log is empty.
// Outside a run, nobody is left to hear of what the log still holds then.
OS_EXPORT uint32_t vkpool_checker_end_next(uint32_t tail, bool replied) {
    atomic_store(&shared->tail, tail);
    if (atomic_load(&shared->shim_sleeping) &&
        (int32_t)(tail - atomic_load(&shared->awaited_tail)) >= 0)
        os_wake(&shared->tail);
    while (reading.head == tail && !reading.is_finishing) {
        if (!atomic_load(&program_ended))
            wait_for_doorbell(reading.last_ring, replied);
        reading.last_ring = atomic_load(&shared->doorbell);
        reading.is_finishing = atomic_load(&program_ended);
        reading.head = atomic_load(&shared->head);
    }
    uint32_t unread = is_in_run || !atomic_load(&program_ended) ? reading.head - tail : 0;
    return unread < LIMIT_BATCH_BYTES ? unread : LIMIT_BATCH_BYTES;
}
