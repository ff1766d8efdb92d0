// Semaphores: what seeing each would prove, and enough of their state to tell a plain use from one
// that the checker must see. src/engine/semaphore-faults.ts is the judge of those.
#pragma once

#include "shadow/sync/signals.h"

enum {
    REMEMBERED_SIGNALS = 256
};

typedef struct Semaphore {
    Entry entry;
    VectorClock proof; // Of a binary semaphore's signal.
    // A timeline's unproven signals, as a ring. NULL for a binary semaphore.
    struct Signal *signals;
    uint32_t oldest, signal_count;
    uint64_t floor; // A value up to this may have come from a signal that is not in the ring.

    LastUse uses, own_signals;
    Tick since; // Of the rest, which a mistake or a failure makes void.
    uint32_t traits;
    uint64_t least, promised, awaited; // A timeline's value now, and the highest that calls name.
    // With TRAIT_HELD_BY_PRESENT: that present, and its first image.
    Present present;
    uint64_t swapchain;
    uint32_t image;
} Semaphore;

extern HandleMap semaphores;

void semaphore_add(uint32_t owner, uint64_t handle, WireVkSemaphoreTypeCreateInfo type,
                   uint32_t traits);
void semaphore_remove(Semaphore *semaphore);
void semaphore_correct(Semaphore *semaphore, const WireCorrection *correction);

static inline bool is_timeline(const Semaphore *semaphore) {
    return semaphore->signals != NULL;
}

// These say whether a use is plain, and take it into the state at once, since the same call may
// name the semaphore again. `limit` is the device's for the difference between two values.

bool semaphore_admit_wait(Semaphore *semaphore, uint64_t value, uint64_t limit);
bool semaphore_admit_signal(Semaphore *semaphore, uint64_t value, uint64_t limit);
bool semaphore_admit_host_signal(Semaphore *semaphore, uint64_t value, uint64_t limit);

// These change nothing.

bool semaphore_is_idle(const Semaphore *semaphore);
bool semaphore_may_be_awaited(const Semaphore *semaphore);
bool semaphore_may_be_signalled(const Semaphore *semaphore);

// These are for a call that has been logged. A point without a queue stands for a sparse bind.

// A signal at the end of what the queue has been given.
void semaphore_signal(Semaphore *semaphore, Point point, uint64_t value);
// A signal from the host, which proves nothing here.
void semaphore_signal_elsewhere(Semaphore *semaphore, uint64_t value);
void semaphore_signal_by_acquire(Semaphore *semaphore, const VectorClock *proof);
// A queue's wait. Adds what it proves to `awaited`.
void semaphore_wait(Semaphore *semaphore, uint64_t value, VectorClock *awaited);
void semaphore_use(Semaphore *semaphore, Point point);
// A binary semaphore's signal is gone, by a wait or an export.
void semaphore_spend(Semaphore *semaphore);
// The host has seen the timeline reach the value.
void semaphore_see(Semaphore *semaphore, uint64_t value);
