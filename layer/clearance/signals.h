// Fences, semaphores and swapchains: what seeing each would prove.
#pragma once

#include "clearance/progress.h"

enum {
    REMEMBERED_SIGNALS = 256,
    REMEMBERED_IMAGES = 16
};

typedef struct Fence {
    Entry entry;
    Belief belief;
    Horizon horizon;
    Proof proof;
    uint64_t cleared_at; // The order of the call that last took a signal away from it.
} Fence;

typedef struct Semaphore {
    Entry entry;
    Proof proof; // Of a binary semaphore's signal.
    // A timeline's unproven signals, as a ring. NULL for a binary semaphore.
    struct Signal *signals;
    uint32_t oldest, signal_count;
    uint64_t floor; // A value up to this may have come from a signal that is not in the ring.
} Semaphore;

typedef struct Swapchain {
    Entry entry;
    uint64_t last_present_id;
    struct PresentedImage {
        Proof proof;
        uint64_t present_id;
    } images[REMEMBERED_IMAGES];
} Swapchain;

extern HandleMap fences, semaphores, swapchains;

void semaphore_add(uint32_t owner, uint64_t handle, bool is_timeline, uint64_t initial_value);
void semaphore_remove(Semaphore *semaphore);
// A signal at the end of what the queue has been given.
void semaphore_signal(Semaphore *semaphore, Queue *queue, uint64_t value);
// A signal from the host or a sparse bind, which proves nothing here.
void semaphore_signal_elsewhere(Semaphore *semaphore, uint64_t value);
// A queue's wait. Adds what it proves to `awaited`.
void semaphore_wait(Semaphore *semaphore, uint64_t value, Proof *awaited);
// The host has seen the timeline reach the value.
void semaphore_see(Semaphore *semaphore, uint64_t value);

// `id` is 0 if the present has none.
void swapchain_present(uint32_t owner, uint64_t handle, uint32_t image, uint64_t id,
                       const Proof *awaited);
