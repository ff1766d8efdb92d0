#include "batches.h"

#include "capture.h"
#include "dispatch.h"

#include <string.h>

WireSpan capture_targets(Trailer *trailer, const void *handles, uint32_t count,
                         const uint64_t *values, uint32_t value_count) {
    WireSpan span = trailer_reserve(
        trailer, capture_count(trailer, handles, count, sizeof(uint64_t)), sizeof(WireTarget));
    value_count = capture_count(trailer, values, value_count, sizeof *values);
    for (uint32_t i = 0; i < span.count; i++) {
        WireTarget target = {.has_value = i < value_count};
        memcpy(&target.handle, (const char *)handles + i * sizeof(uint64_t), sizeof(uint64_t));
        if (target.has_value)
            memcpy(&target.value, (const char *)values + i * sizeof(uint64_t), sizeof(uint64_t));
        trailer_put(trailer, span, i, &target, sizeof target);
    }
    return span;
}

static WireBatch capture_semaphores(Trailer *trailer, const void *chain, const VkSemaphore *waits,
                                    uint32_t wait_count, const VkSemaphore *signals,
                                    uint32_t signal_count) {
    VkTimelineSemaphoreSubmitInfo values;
    capture_find_link(chain, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, &values,
                      sizeof values);
    WireBatch batch = {0};
    batch.waits = capture_targets(trailer, waits, wait_count, values.pWaitSemaphoreValues,
                                  values.waitSemaphoreValueCount);
    batch.signals = capture_targets(trailer, signals, signal_count, values.pSignalSemaphoreValues,
                                    values.signalSemaphoreValueCount);
    return batch;
}

WireBatch capture_submit_info(Trailer *trailer, const void *info) {
    VkSubmitInfo submit;
    memcpy(&submit, info, sizeof submit);
    WireBatch batch =
        capture_semaphores(trailer, submit.pNext, submit.pWaitSemaphores, submit.waitSemaphoreCount,
                           submit.pSignalSemaphores, submit.signalSemaphoreCount);
    VkProtectedSubmitInfo protection;
    capture_find_link(submit.pNext, VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO, &protection,
                      sizeof protection);
    batch.is_protected = protection.protectedSubmit != VK_FALSE;
    batch.buffers = capture_handles(trailer, submit.pCommandBuffers, submit.commandBufferCount,
                                    sizeof(VkCommandBuffer), 0);
    return batch;
}

static WireSpan capture_semaphore_infos(Trailer *trailer, const void *infos, uint32_t count) {
    VkSemaphoreSubmitInfo info;
    WireSpan span = trailer_reserve(trailer, capture_count(trailer, infos, count, sizeof info),
                                    sizeof(WireTarget));
    for (uint32_t i = 0; i < span.count; i++) {
        memcpy(&info, (const char *)infos + i * sizeof info, sizeof info);
        trailer_put(trailer, span, i, &(WireTarget){BITS(info.semaphore), info.value, true},
                    sizeof(WireTarget));
    }
    return span;
}

WireBatch capture_submit_info2(Trailer *trailer, const void *info) {
    VkSubmitInfo2 submit;
    memcpy(&submit, info, sizeof submit);
    WireBatch batch = {.is_protected = (submit.flags & VK_SUBMIT_PROTECTED_BIT) != 0};
    batch.waits =
        capture_semaphore_infos(trailer, submit.pWaitSemaphoreInfos, submit.waitSemaphoreInfoCount);
    batch.signals = capture_semaphore_infos(trailer, submit.pSignalSemaphoreInfos,
                                            submit.signalSemaphoreInfoCount);
    batch.buffers = capture_handles(
        trailer, submit.pCommandBufferInfos, submit.commandBufferInfoCount,
        sizeof(VkCommandBufferSubmitInfo), offsetof(VkCommandBufferSubmitInfo, commandBuffer));
    return batch;
}

WireBatch capture_bind_sparse_info(Trailer *trailer, const void *info) {
    VkBindSparseInfo bind;
    memcpy(&bind, info, sizeof bind);
    return capture_semaphores(trailer, bind.pNext, bind.pWaitSemaphores, bind.waitSemaphoreCount,
                              bind.pSignalSemaphores, bind.signalSemaphoreCount);
}
