#include "capture/batches.h"

#include "capture/capture.h"
#include "dispatch/dispatch.h"

#include <string.h>

WireSpan capture_targets(Payload *payload, const void *handles, uint32_t count,
                         const uint64_t *values, uint32_t value_count) {
    WireSpan span = payload_reserve(
        payload, capture_count(payload, handles, count, sizeof(uint64_t)), sizeof(WireTarget));
    value_count = capture_count(payload, values, value_count, sizeof *values);
    for (uint32_t i = 0; i < span.count; i++) {
        WireTarget target = {.has_value = i < value_count};
        memcpy(&target.handle, (const char *)handles + i * sizeof(uint64_t), sizeof(uint64_t));
        if (target.has_value)
            memcpy(&target.value, (const char *)values + i * sizeof(uint64_t), sizeof(uint64_t));
        payload_put(payload, span, i, &target, sizeof target);
    }
    return span;
}

static WireBatch capture_semaphores(Payload *payload, const void *chain, const VkSemaphore *waits,
                                    uint32_t wait_count, const VkSemaphore *signals,
                                    uint32_t signal_count) {
    VkTimelineSemaphoreSubmitInfo values;
    capture_find_link(chain, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, &values,
                      sizeof values);
    WireBatch batch = {0};
    batch.waits = capture_targets(payload, waits, wait_count, values.pWaitSemaphoreValues,
                                  values.waitSemaphoreValueCount);
    batch.signals = capture_targets(payload, signals, signal_count, values.pSignalSemaphoreValues,
                                    values.signalSemaphoreValueCount);
    return batch;
}

WireBatch capture_submit_info(Payload *payload, const void *info) {
    VkSubmitInfo submit;
    memcpy(&submit, info, sizeof submit);
    WireBatch batch =
        capture_semaphores(payload, submit.pNext, submit.pWaitSemaphores, submit.waitSemaphoreCount,
                           submit.pSignalSemaphores, submit.signalSemaphoreCount);
    VkProtectedSubmitInfo protection;
    capture_find_link(submit.pNext, VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO, &protection,
                      sizeof protection);
    batch.is_protected = protection.protectedSubmit != VK_FALSE;
    batch.buffers = capture_handles(payload, submit.pCommandBuffers, submit.commandBufferCount,
                                    sizeof(VkCommandBuffer), 0);
    return batch;
}

static WireSpan capture_semaphore_infos(Payload *payload, const void *infos, uint32_t count) {
    VkSemaphoreSubmitInfo info;
    WireSpan span = payload_reserve(payload, capture_count(payload, infos, count, sizeof info),
                                    sizeof(WireTarget));
    for (uint32_t i = 0; i < span.count; i++) {
        memcpy(&info, (const char *)infos + i * sizeof info, sizeof info);
        payload_put(payload, span, i, &(WireTarget){BITS(info.semaphore), info.value, true},
                    sizeof(WireTarget));
    }
    return span;
}

WireBatch capture_submit_info2(Payload *payload, const void *info) {
    VkSubmitInfo2 submit;
    memcpy(&submit, info, sizeof submit);
    WireBatch batch = {.is_protected = (submit.flags & VK_SUBMIT_PROTECTED_BIT) != 0};
    batch.waits =
        capture_semaphore_infos(payload, submit.pWaitSemaphoreInfos, submit.waitSemaphoreInfoCount);
    batch.signals = capture_semaphore_infos(payload, submit.pSignalSemaphoreInfos,
                                            submit.signalSemaphoreInfoCount);
    batch.buffers = capture_handles(
        payload, submit.pCommandBufferInfos, submit.commandBufferInfoCount,
        sizeof(VkCommandBufferSubmitInfo), offsetof(VkCommandBufferSubmitInfo, commandBuffer));
    return batch;
}

WireBatch capture_bind_sparse_info(Payload *payload, const void *info) {
    VkBindSparseInfo bind;
    memcpy(&bind, info, sizeof bind);
    return capture_semaphores(payload, bind.pNext, bind.pWaitSemaphores, bind.waitSemaphoreCount,
                              bind.pSignalSemaphores, bind.signalSemaphoreCount);
}
