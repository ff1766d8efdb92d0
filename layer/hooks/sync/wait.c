// Waits and polls. The simple proofs are made here too, so that the calls that follow need not ask.
#include "hooks.h"

enum {
    REMEMBERED_POLLS = 8
};

static bool is_done(const Call *call) {
    return call_has_succeeded(call) || call->result == VK_ERROR_DEVICE_LOST;
}

static uint64_t digest_of(uint64_t digest, const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at += sizeof digest)
        digest = digest_with(digest, READ(uint64_t, (const char *)bytes + at));
    return digest;
}

// A polling loop would flood the log. A poll is no news if this thread has made the same one, with
// the same outcome, and only polls have been logged since.
bool filter_poll(Call *call) {
    static _Thread_local struct { uint64_t digests[REMEMBERED_POLLS], count, latest_order; } polls;
    const Record *record = &call->record;
    uint64_t digest = digest_with(call->copier.digest,
                                  (uint64_t)record->header.owner << 32 | record->header.result);
    digest = digest_of(digest_of(digest, record->body, record->body_size), record->payload.bytes,
                       record->payload.size);
    if (polls.latest_order != record->header.began)
        polls.count = 0;
    for (size_t i = 0; i < polls.count && i < REMEMBERED_POLLS; i++) {
        if (polls.digests[i] == digest)
            return false;
    }
    polls.digests[polls.count++ % REMEMBERED_POLLS] = digest;
    // One that overlapped another call may have been answered before it.
    polls.latest_order = record->header.began == latest_order() ? latest_order() + 1 : 0;
    return true;
}

bool filter_wait(Call *call) {
    return is_done(call) || call->result == VK_EVENT_SET || filter_poll(call);
}

static void see_fence(const Call *call, uint64_t handle) {
    Fence *fence = call_find(call, &fences, handle);
    // After a reset, the fence stands for later work than was waited for.
    if (fence && is_done(call) && fence->cleared_at <= call->record.header.began) {
        clock_accept(&fence->proof);
        present_see(fence->present);
        fence->last_use = (LastUse){0};
    }
}

void apply_wait_for_fences(Call *call) {
    const WireVkWaitForFences *wait = ARGUMENTS(call, VkWaitForFences);
    for (uint32_t i = 0; i < wait->pFences.count && (wait->waitAll || wait->fenceCount == 1); i++)
        see_fence(call, ITEMS(call, wait->pFences, uint64_t)[i]);
}

void apply_poll_fence(Call *call) {
    see_fence(call, ARGUMENTS(call, VkGetFenceStatus)->fence);
}

static void see_value(const Call *call, uint64_t handle, uint64_t value) {
    Semaphore *semaphore = call_find(call, &semaphores, handle);
    if (semaphore && is_done(call))
        semaphore_see(semaphore, value);
}

void apply_wait_for_semaphores(Call *call) {
    WireVkSemaphoreWaitInfo info =
        ITEM(call, ARGUMENTS(call, VkWaitSemaphores)->pWaitInfo, WireVkSemaphoreWaitInfo);
    bool is_for_all = !(info.flags & VK_SEMAPHORE_WAIT_ANY_BIT) || info.semaphoreCount == 1;
    for (uint32_t i = 0; is_for_all && i < info.pSemaphores.count && i < info.pValues.count; i++)
        see_value(call, ITEMS(call, info.pSemaphores, uint64_t)[i],
                  ITEMS(call, info.pValues, uint64_t)[i]);
}

void apply_poll_semaphore(Call *call) {
    const WireVkGetSemaphoreCounterValue *poll = ARGUMENTS(call, VkGetSemaphoreCounterValue);
    see_value(call, poll->semaphore, ITEM(call, poll->pValue, uint64_t));
}

static void see_idle(Queue *queue, const Call *call) {
    if (!queue || queue->device != call->device || !is_done(call))
        return;
    present_see((Present){queue, call->record.header.began});
    if (queue->last_submit <= call->record.header.began) {
        VectorClock proof = queue_clock(queue);
        clock_accept(&proof);
    }
}

void apply_queue_idle(Call *call) {
    see_idle(call->queue, call);
}

void apply_device_idle(Call *call) {
    for (MapWalk walk = {.map = &queues}; map_next(&walk);)
        see_idle(walk.entry, call);
}

static void see_present(const Call *call, uint64_t handle, uint64_t id) {
    const Swapchain *swapchain = call_find(call, &swapchains, handle);
    for (int i = 0; swapchain && id && is_done(call) && i < REMEMBERED_IMAGES; i++) {
        if (swapchain->images[i].present_id != id)
            continue;
        clock_accept(&swapchain->images[i].proof);
        present_see(swapchain->images[i].present);
    }
}

void apply_wait_for_present(Call *call) {
    const WireVkWaitForPresentKHR *wait = ARGUMENTS(call, VkWaitForPresentKHR);
    see_present(call, wait->swapchain, wait->presentId);
}

void apply_wait_for_present2(Call *call) {
    const WireVkWaitForPresent2KHR *wait = ARGUMENTS(call, VkWaitForPresent2KHR);
    see_present(call, wait->swapchain,
                ITEM(call, wait->pPresentWait2Info, WireVkPresentWait2InfoKHR).presentId);
}
