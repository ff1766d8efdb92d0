#include "shadow/sync/semaphores.h"

#include <stdlib.h>

typedef struct Signal {
    uint64_t value;
    Point point;
    VectorClock proof;
} Signal;

HandleMap semaphores = {.entry_size = sizeof(Semaphore)};

static uint64_t larger(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static bool has(const Semaphore *semaphore, uint32_t traits) {
    return (semaphore->traits & traits) != 0;
}

// A binary semaphore gets a signal.
static void fill(Semaphore *semaphore) {
    semaphore->traits &= ~(uint32_t)TRAIT_HELD_BY_PRESENT;
    if (!has(semaphore, TRAIT_TEMPORARY_IMPORT))
        semaphore->traits |= TRAIT_SIGNALLED;
}

void semaphore_spend(Semaphore *semaphore) {
    uint32_t spent =
        has(semaphore, TRAIT_TEMPORARY_IMPORT) ? TRAIT_TEMPORARY_IMPORT : TRAIT_SIGNALLED;
    semaphore->traits &= ~spent;
}

void semaphore_add(uint32_t owner, uint64_t handle, WireVkSemaphoreTypeCreateInfo type,
                   uint32_t traits) {
    // Of two with one handle, the checker takes every signal for finished: either will do.
    if (map_peek(&semaphores, owner, handle))
        return;
    Semaphore *semaphore = remember_object(&semaphores, owner, handle);
    if (!semaphore)
        return;
    semaphore->since = tick_now();
    semaphore->traits = traits;
    if (type.semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE) {
        semaphore->signals = allocate_or_give_up(REMEMBERED_SIGNALS * sizeof(Signal));
        semaphore->floor = semaphore->least = semaphore->promised = type.initialValue;
    }
}

void semaphore_remove(Semaphore *semaphore) {
    free(semaphore->signals);
    map_remove(&semaphores, &semaphore->entry);
}

static Signal *signal_at(const Semaphore *semaphore, uint32_t index) {
    return &semaphore->signals[(semaphore->oldest + index) % REMEMBERED_SIGNALS];
}

void semaphore_signal_elsewhere(Semaphore *semaphore, uint64_t value) {
    semaphore->proof = (VectorClock){0};
    semaphore->floor = larger(semaphore->floor, value);
}

void semaphore_signal_by_acquire(Semaphore *semaphore, const VectorClock *proof) {
    if (is_timeline(semaphore))
        return;
    fill(semaphore);
    semaphore->proof = *proof;
}

static void extend(LastUse *last_use, Point point) {
    if (point.queue)
        last_use_extend(last_use, point);
    else
        last_use->has_more = true;
}

void semaphore_use(Semaphore *semaphore, Point point) {
    extend(&semaphore->uses, point);
}

void semaphore_signal(Semaphore *semaphore, Point point, uint64_t value) {
    Queue *queue = point.queue;
    extend(&semaphore->uses, point);
    extend(&semaphore->own_signals, point);
    if (!queue) {
        semaphore_signal_elsewhere(semaphore, value);
        return;
    }
    if (!is_timeline(semaphore)) {
        semaphore->proof = queue_clock(queue);
        return;
    }
    while (semaphore->signal_count == REMEMBERED_SIGNALS ||
           (semaphore->signal_count && point_is_proven(signal_at(semaphore, 0)->point))) {
        const Signal *oldest = signal_at(semaphore, 0);
        // One that is forgotten may be of a submit that failed.
        if (point_is_proven(oldest->point) && is_in_epoch(oldest->proof.since))
            semaphore->least = larger(semaphore->least, oldest->value);
        semaphore_signal_elsewhere(semaphore, oldest->value);
        semaphore->oldest++;
        semaphore->signal_count--;
    }
    *signal_at(semaphore, semaphore->signal_count++) = (Signal){value, point, queue_clock(queue)};
}

// The signal without which the timeline cannot reach the value, if there evidently is one.
static const Signal *needed_signal(const Semaphore *semaphore, uint64_t value, bool across_queues) {
    const Signal *first = NULL;
    for (uint32_t i = 0; i < semaphore->signal_count && value > semaphore->floor; i++) {
        const Signal *signal = signal_at(semaphore, i);
        if (signal->value < value)
            continue;
        if (!first)
            first = signal;
        else if (signal->point.queue != first->point.queue &&
                 !(across_queues && clock_covers(&signal->proof, first->point)))
            return NULL;
    }
    return first;
}

void semaphore_wait(Semaphore *semaphore, uint64_t value, VectorClock *awaited) {
    clock_merge(awaited, &semaphore->proof);
    semaphore->proof = (VectorClock){0};
    // A wait for a value that no signal has exactly could yet be ended by a later one.
    const Signal *signal = needed_signal(semaphore, value, false);
    if (signal && signal->value == value)
        clock_merge(awaited, &signal->proof);
}

void semaphore_see(Semaphore *semaphore, uint64_t value) {
    semaphore->least = larger(semaphore->least, value);
    const Signal *signal = needed_signal(semaphore, value, true);
    if (signal)
        clock_accept(&signal->proof);
}

// Plain uses.

void semaphore_correct(Semaphore *semaphore, const WireCorrection *correction) {
    if (!has(semaphore, TRAIT_HELD_BY_PRESENT) || !is_in_epoch(semaphore->since))
        semaphore->present = (Present){0};
    semaphore->since = tick_now();
    semaphore->traits = correction->state.traits;
    semaphore->least = correction->proven;
    semaphore->promised = correction->state.allowance;
    if (correction->idle)
        semaphore->uses = semaphore->own_signals = (LastUse){0};
}

static bool may_be_held(const Semaphore *semaphore) {
    const Present *present = &semaphore->present;
    if (!has(semaphore, TRAIT_HELD_BY_PRESENT))
        return false;
    if (!present->queue)
        return true;
    const Swapchain *swapchain =
        map_peek(&swapchains, semaphore->entry.owner, semaphore->swapchain);
    return present->queue->presents_seen < present->order &&
           !(swapchain && semaphore->image < REMEMBERED_IMAGES &&
             swapchain->images[semaphore->image].acquired_at > present->order);
}

bool semaphore_is_idle(const Semaphore *semaphore) {
    return is_in_epoch(semaphore->since) &&
           (has(semaphore, TRAIT_SHARED) ||
            (last_use_is_over(&semaphore->uses) && !may_be_held(semaphore)));
}

bool semaphore_may_be_awaited(const Semaphore *semaphore) {
    return is_in_epoch(semaphore->since) &&
           has(semaphore, TRAIT_SIGNALLED | TRAIT_SHARED | TRAIT_TEMPORARY_IMPORT);
}

bool semaphore_may_be_signalled(const Semaphore *semaphore) {
    return is_in_epoch(semaphore->since) &&
           (has(semaphore, TRAIT_SHARED | TRAIT_TEMPORARY_IMPORT) ||
            !(has(semaphore, TRAIT_SIGNALLED) || may_be_held(semaphore)));
}

static bool is_near(const Semaphore *semaphore, uint64_t value, uint64_t limit) {
    uint64_t highest = larger(semaphore->promised, semaphore->awaited);
    return larger(value, semaphore->least) - semaphore->least <= limit &&
           larger(value, highest) - value <= limit;
}

static bool is_plain_value(const Semaphore *semaphore, bool is_plain) {
    return is_in_epoch(semaphore->since) && (is_plain || has(semaphore, TRAIT_SHARED));
}

bool semaphore_admit_wait(Semaphore *semaphore, uint64_t value, uint64_t limit) {
    if (!is_timeline(semaphore)) {
        bool is_plain = semaphore_may_be_awaited(semaphore);
        semaphore_spend(semaphore);
        semaphore->traits &= ~(uint32_t)TRAIT_HELD_BY_PRESENT;
        return is_plain;
    }
    bool is_plain = is_near(semaphore, value, limit);
    semaphore->awaited = larger(semaphore->awaited, value);
    return is_plain_value(semaphore, is_plain);
}

bool semaphore_admit_signal(Semaphore *semaphore, uint64_t value, uint64_t limit) {
    if (!is_timeline(semaphore)) {
        bool is_plain = semaphore_may_be_signalled(semaphore);
        fill(semaphore);
        return is_plain;
    }
    bool is_plain =
        value > larger(semaphore->promised, semaphore->awaited) && is_near(semaphore, value, limit);
    semaphore->promised = larger(semaphore->promised, value);
    return is_plain_value(semaphore, is_plain);
}

bool semaphore_admit_host_signal(Semaphore *semaphore, uint64_t value, uint64_t limit) {
    bool is_plain = value > semaphore->promised && last_use_is_over(&semaphore->own_signals) &&
                    is_near(semaphore, value, limit);
    semaphore->promised = larger(semaphore->promised, value);
    semaphore->least = larger(semaphore->least, value);
    return is_timeline(semaphore) && is_plain_value(semaphore, is_plain);
}
