// Presenting and acquiring, through which a program can learn that its rendering has finished.
#include "hooks/sync/sync.h"

static WireVkPresentInfoKHR present_info(const Call *call) {
    return ITEM(call, ARGUMENTS(call, VkQueuePresentKHR)->pPresentInfo, WireVkPresentInfoKHR);
}

static uint64_t element_or_0(const Call *call, WireSpan span, uint32_t index) {
    return index < span.count ? ITEMS(call, span, uint64_t)[index] : 0;
}

static uint64_t present_fence(const Call *call, const WireVkPresentInfoKHR *info, uint32_t index) {
    WireSpan link = info->VkSwapchainPresentFenceInfoKHR;
    return element_or_0(call, ITEM(call, link, WireVkSwapchainPresentFenceInfoKHR).pFences, index);
}

static uint64_t present_id(const Call *call, const WireVkPresentInfoKHR *info, uint32_t index) {
    WireSpan ids = info->VkPresentId2KHR.count
                       ? ITEMS(call, info->VkPresentId2KHR, WireVkPresentId2KHR)->pPresentIds
                       : ITEM(call, info->VkPresentIdKHR, WireVkPresentIdKHR).pPresentIds;
    return element_or_0(call, ids, index);
}

static uint32_t image_count(const WireVkPresentInfoKHR *info) {
    return info->pImageIndices.count ? info->pSwapchains.count : 0;
}

void describe_present(Call *call) {
    WireVkPresentInfoKHR info = present_info(call);
    lookup_add_bare(&call->lookup, 0);
    lookup_ask_if(&call->lookup, !call->queue);
    for (uint32_t i = 0; i < info.pWaitSemaphores.count; i++) {
        Semaphore *wait = call_find(call, &semaphores, element_or_0(call, info.pWaitSemaphores, i));
        lookup_ask_if(&call->lookup, wait && is_timeline(wait));
        describe_wait_on(call, wait, 0);
    }
    for (uint32_t i = 0; i < image_count(&info); i++)
        describe_fence(call, present_fence(call, &info, i));
}

static void hold(const Call *call, const WireVkPresentInfoKHR *info, Present present,
                 Semaphore *semaphore) {
    uint64_t swapchain = element_or_0(call, info->pSwapchains, 0);
    const Object *object = object_peek(call->device->id, OBJECT_TYPE_VkSwapchainKHR, swapchain);
    if (!image_count(info) || (object && !object->shape))
        return;
    semaphore->traits |= TRAIT_HELD_BY_PRESENT;
    semaphore->present = present;
    semaphore->swapchain = swapchain;
    semaphore->image = *ITEMS(call, info->pImageIndices, uint32_t);
}

void apply_present(Call *call) {
    WireVkPresentInfoKHR info = present_info(call);
    Present present = {call->queue, call->record.header.order};
    VectorClock awaited = {0};
    for (uint32_t i = 0; call->queue && i < info.pWaitSemaphores.count; i++) {
        Semaphore *wait = call_find(call, &semaphores, element_or_0(call, info.pWaitSemaphores, i));
        if (!wait)
            continue;
        semaphore_wait(wait, 0, &awaited);
        hold(call, &info, present, wait);
    }
    for (uint32_t i = 0; i < image_count(&info); i++) {
        swapchain_present(call->device->id, element_or_0(call, info.pSwapchains, i),
                          ITEMS(call, info.pImageIndices, uint32_t)[i], present_id(call, &info, i),
                          present, &awaited);
        promise_fence(call, present_fence(call, &info, i), present, &awaited);
    }
}

static WireVkAcquireNextImageInfoKHR acquire_info(const Call *call, uint32_t *index) {
    if (call->record.header.command == COMMAND_vkAcquireNextImageKHR) {
        const WireVkAcquireNextImageKHR *first = ARGUMENTS(call, VkAcquireNextImageKHR);
        *index = ITEM(call, first->pImageIndex, uint32_t);
        return (WireVkAcquireNextImageInfoKHR){first->swapchain, first->semaphore, first->fence};
    }
    const WireVkAcquireNextImage2KHR *second = ARGUMENTS(call, VkAcquireNextImage2KHR);
    *index = ITEM(call, second->pImageIndex, uint32_t);
    return ITEM(call, second->pAcquireInfo, WireVkAcquireNextImageInfoKHR);
}

void precheck_acquire(Call *call) {
    WireVkAcquireNextImageInfoKHR info = acquire_info(call, &(uint32_t){0});
    const Semaphore *semaphore = call_find(call, &semaphores, info.semaphore);
    lookup_ask_if(&call->lookup, !info.semaphore && !info.fence);
    lookup_ask_if(&call->lookup,
                  semaphore && (is_timeline(semaphore) || !semaphore_is_idle(semaphore) ||
                                !semaphore_may_be_signalled(semaphore)));
    describe_fence(call, info.fence);
}

void describe_acquire(Call *call) {
    describe_fence(call, acquire_info(call, &(uint32_t){0}).fence);
}

void apply_acquire(Call *call) {
    uint32_t index = 0;
    WireVkAcquireNextImageInfoKHR info = acquire_info(call, &index);
    Swapchain *swapchain = call_find(call, &swapchains, info.swapchain);
    VectorClock proof = {0};
    if (swapchain && index < REMEMBERED_IMAGES) {
        proof = swapchain->images[index].proof;
        swapchain->images[index].acquired_at = call->record.header.order;
    }
    Semaphore *semaphore = call_find(call, &semaphores, info.semaphore);
    if (semaphore)
        semaphore_signal_by_acquire(semaphore, &proof);
    promise_fence(call, info.fence, (Present){0}, &proof);
}
