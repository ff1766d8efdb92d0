#include "threads/hunt.h"

#include "capture/copier.h"

enum {
    NEAR_MILLISECONDS = 100,
    // A thread that comes this soon after a delay was probably waiting for it to end.
    AT_ONCE_MILLISECONDS = 1,
    // All delays together take at most this, and a tenth of the time since the first.
    FIRST_BUDGET_MILLISECONDS = 1000,
    BUDGET_SHARE = 10,
    PAIRS = 4096
};

// A pair of sites goes through these once. The longest outlasts a frame.
static const uint8_t delays[] = {5, 10, 20, 5, 10, 20, 5, 20};
enum {
    DELAYS = sizeof delays,
    SKIPPED_IF_ORDERED = 3
};

// By a digest of two sites: how far that pair has got. Pairs that collide fade together.
static uint8_t progress[PAIRS];

static bool spend(uint32_t milliseconds, uint64_t now) {
    static uint64_t began, spent;
    began = began ? began : now;
    uint64_t earned = now > began ? (now - began) / BUDGET_SHARE : 0;
    if (spent + milliseconds > FIRST_BUDGET_MILLISECONDS + earned)
        return false;
    spent += milliseconds;
    return true;
}

static Delay plan(const Visit *last, uintptr_t site, uint64_t now) {
    uint64_t then = LOAD(last->milliseconds);
    uint32_t awaited = LOAD(last->lingered_for);
    if (awaited && now <= then + AT_ONCE_MILLISECONDS && progress[awaited] < DELAYS)
        progress[awaited] += SKIPPED_IF_ORDERED;

    uint32_t pair = 1 + digest_with(digest_with(0, LOAD(last->site)), site) % (PAIRS - 1);
    if (now > then + NEAR_MILLISECONDS || progress[pair] >= DELAYS ||
        !spend(delays[progress[pair]], now))
        return (Delay){0};
    return (Delay){delays[progress[pair]++], pair};
}

Delay hunt_visit(Visit *visit, uintptr_t site) {
    uint64_t now = os_milliseconds();
    Delay delay = {0};
    if (is_handover(visit, os_thread_id())) {
        os_lock();
        delay = plan(visit, site, now);
        os_unlock();
    }
    STORE(visit->thread, os_thread_id());
    STORE(visit->lingered_for, 0);
    STORE(visit->site, site);
    STORE(visit->milliseconds, now);
    return delay;
}

void hunt_linger(Visit *visit, Delay delay) {
    if (!delay.milliseconds)
        return;
    os_sleep((int)delay.milliseconds);
    if (is_handover(visit, os_thread_id()))
        return;
    STORE(visit->lingered_for, delay.pair);
    STORE(visit->milliseconds, os_milliseconds());
}
