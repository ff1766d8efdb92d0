// Begin, end and reset.
#include "capture/capture.h"
#include "intercept/recording.h"

// Claims the pool and judges the call. `key` lacks its state, and `*claimed` is for pool_release.
static bool admit(Call *call, Owner owner, VkCommandBuffer handle, StepKey key, Pool **claimed) {
    if (!pool_claim((Use){owner.device, owner.pool, handle, call}, claimed))
        return false;
    os_lock();
    Buffer *buffer = map_peek(&buffers, 0, BITS(handle));
    key.state = buffer && horizon_passed(&buffer->horizon) ? state_id(buffer_state(buffer)) : 0;
    steps_add(&call->steps, key, buffer, NULL);
    bool allowed = call_decide(call);
    os_unlock();
    return allowed && !owner.undeliverable;
}

static void capture_inheritance(Call *call, const void *info, WireBegin *body, StepKey *key) {
    VkCommandBufferInheritanceInfo copy;
    body->has_inheritance = true;
    body->inheritance = capture_info(&call->record.payload, info, &copy, sizeof copy, false);
    key->facts[3] = body->inheritance.type;
    key->facts[4] =
        capture_chain_fact(&call->record.payload, &body->inheritance, &call->steps.must_ask);
    key->facts[5] = body->occlusion_query = copy.occlusionQueryEnable;
    key->facts[6] = body->query_flags = copy.queryFlags;
    key->facts[7] = body->statistics = copy.pipelineStatistics;
}

static VkResult begin_buffer(VkCommandBuffer handle, const VkCommandBufferBeginInfo *info) {
    Owner owner = owner_of(handle);
    if (!owner.device)
        return VK_ERROR_VALIDATION_FAILED_EXT;
    WireBegin body = {.buffer = BITS(handle)};
    Call call;
    call_start(&call, owner.device, COMMAND_vkBeginCommandBuffer, CALLER, KIND_BEGIN, &body,
               sizeof body);
    VkCommandBufferBeginInfo copy;
    body.info = capture_info(&call.record.payload, info, &copy, sizeof copy, false);
    body.flags = copy.flags;
    uint32_t chain = capture_chain_fact(&call.record.payload, &body.info, &call.steps.must_ask);
    StepKey key = {COMMAND_vkBeginCommandBuffer, 0, {body.info.type, chain, body.flags}};
    // A primary's pInheritanceInfo is ignored, and may be garbage.
    if (owner.buffer && owner.buffer->secondary && body.info.pointer.status == POINTER_STATUS_VALID)
        capture_inheritance(&call, copy.pInheritanceInfo, &body, &key);

    Pool *claimed = NULL;
    VkResult result = VK_ERROR_VALIDATION_FAILED_EXT;
    if (admit(&call, owner, handle, key, &claimed)) {
        if (owner.buffer)
            atomic_store_explicit(&owner.buffer->command_count, 0, memory_order_relaxed);
        result = NEXT(owner.device, vkBeginCommandBuffer)(handle, info);
        if (result != VK_SUCCESS)
            call_failed(&call, owner.device, BITS(handle), result);
    }
    call_finish(&call);
    pool_release(claimed);
    return result;
}

static VkResult end_buffer(VkCommandBuffer handle) {
    Owner owner = owner_of(handle);
    if (!owner.device)
        return VK_ERROR_VALIDATION_FAILED_EXT;
    WireRecording body = {BITS(handle), owner.buffer ? owner.buffer->command_count : 0};
    Call call;
    call_start(&call, owner.device, COMMAND_vkEndCommandBuffer, CALLER, KIND_END, &body,
               sizeof body);
    Pool *claimed = NULL;
    VkResult result = VK_ERROR_VALIDATION_FAILED_EXT;
    if (admit(&call, owner, handle, (StepKey){.command = COMMAND_vkEndCommandBuffer}, &claimed)) {
        result = NEXT(owner.device, vkEndCommandBuffer)(handle);
        if (result != VK_SUCCESS)
            call_failed(&call, owner.device, BITS(handle), result);
    }
    call_finish(&call);
    pool_release(claimed);
    return result;
}

static VkResult reset_buffer(VkCommandBuffer handle, VkCommandBufferResetFlags flags) {
    Owner owner = owner_of(handle);
    if (!owner.device)
        return VK_ERROR_VALIDATION_FAILED_EXT;
    WireHandleAndFlags body = {BITS(handle), flags};
    Call call;
    call_start(&call, owner.device, COMMAND_vkResetCommandBuffer, CALLER, KIND_RESET_BUFFER, &body,
               sizeof body);
    Pool *claimed = NULL;
    VkResult result = VK_ERROR_VALIDATION_FAILED_EXT;
    if (admit(&call, owner, handle, (StepKey){COMMAND_vkResetCommandBuffer, 0, {flags}}, &claimed))
        result = NEXT(owner.device, vkResetCommandBuffer)(handle, flags);
    call_finish(&call);
    pool_release(claimed);
    return result;
}

const Hook buffer_hooks[] = {
    HOOK(vkBeginCommandBuffer, begin_buffer),
    HOOK(vkEndCommandBuffer, end_buffer),
    HOOK(vkResetCommandBuffer, reset_buffer),
    {0},
};
