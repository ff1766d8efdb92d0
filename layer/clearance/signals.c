#include "clearance/signals.h"

#include <stdlib.h>

typedef struct Signal {
    uint64_t value;
    Point point;
    Proof proof;
} Signal;

HandleMap fences = {.entry_size = sizeof(Fence)};
HandleMap semaphores = {.entry_size = sizeof(Semaphore)};
HandleMap swapchains = {.entry_size = sizeof(Swapchain)};

void semaphore_add(uint32_t owner, uint64_t handle, bool is_timeline, uint64_t initial_value) {
    // Of two with one handle, the checker takes every signal for finished: either will do.
    if (map_peek(&semaphores, owner, handle))
        return;
    Semaphore *semaphore = remember_object(&semaphores, owner, handle);
    if (semaphore && is_timeline) {
        semaphore->signals = allocate_or_give_up(REMEMBERED_SIGNALS * sizeof(Signal));
        semaphore->floor = initial_value;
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
    semaphore->proof = (Proof){0};
    if (value > semaphore->floor)
        semaphore->floor = value;
}

void semaphore_signal(Semaphore *semaphore, Queue *queue, uint64_t value) {
    if (!semaphore->signals) {
        semaphore->proof = queue_proof(queue);
        return;
    }
    while (semaphore->signal_count == REMEMBERED_SIGNALS ||
           (semaphore->signal_count && point_is_proven(signal_at(semaphore, 0)->point))) {
        semaphore_signal_elsewhere(semaphore, signal_at(semaphore, 0)->value);
        semaphore->oldest++;
        semaphore->signal_count--;
    }
    *signal_at(semaphore, semaphore->signal_count++) =
        (Signal){value, {queue, queue->submitted}, queue_proof(queue)};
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
                 !(across_queues && proof_covers(&signal->proof, first->point)))
            return NULL;
    }
    return first;
}

void semaphore_wait(Semaphore *semaphore, uint64_t value, Proof *awaited) {
    proof_merge(awaited, &semaphore->proof);
    semaphore->proof = (Proof){0};
    // A wait for a value that no signal has exactly could yet be ended by a later one.
    const Signal *signal = needed_signal(semaphore, value, false);
    if (signal && signal->value == value)
        proof_merge(awaited, &signal->proof);
}

void semaphore_see(Semaphore *semaphore, uint64_t value) {
    const Signal *signal = needed_signal(semaphore, value, true);
    if (signal)
        proof_accept(&signal->proof);
}

void swapchain_present(uint32_t owner, uint64_t handle, uint32_t image, uint64_t id,
                       const Proof *awaited) {
    Swapchain *swapchain = map_peek(&swapchains, owner, handle);
    if (!swapchain)
        swapchain = remember_object(&swapchains, owner, handle);
    if (!swapchain)
        return;
    bool is_new_id = id > swapchain->last_present_id;
    if (is_new_id)
        swapchain->last_present_id = id;
    if (image < REMEMBERED_IMAGES)
        swapchain->images[image] = (struct PresentedImage){*awaited, is_new_id ? id : 0};
}
