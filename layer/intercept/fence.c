#include "capture/capture.h"
#include "capture/sites.h"
#include "intercept/call.h"
#include "intercept/hooks.h"
#include "os/os.h"

static VkResult create_fence(VkDevice handle, const VkFenceCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkFence *fence) {
    Device *device = device_of(handle);
    VkResult result = NEXT(device, vkCreateFence)(handle, info, allocator, fence);
    if (result != VK_SUCCESS)
        return result;
    WireObject body = {BITS(*fence), info->flags & VK_FENCE_CREATE_SIGNALED_BIT,
                       VK_OBJECT_TYPE_FENCE};
    Call call;
    call_start(&call, device, COMMAND_vkCreateFence, CALLER, KIND_CREATE_FENCE, &body, sizeof body);
    os_lock();
    // No rule judges this call. The step is how the shim learns a new fence's state.
    steps_add(&call.steps, (StepKey){COMMAND_vkCreateFence, device->id, {(uint32_t)body.value}},
              NULL, NULL);
    call_decide_creation(&call);
    call_log_creation(&call);
    fence_add(device, *fence, call.created);
    os_unlock();
    call_finish(&call);
    return result;
}

static void destroy_fence(VkDevice handle, VkFence fence_handle,
                          const VkAllocationCallbacks *allocator) {
    Device *device = device_of(handle);
    bool allowed = true;
    if (fence_handle) {
        WireObject body = {.handle = BITS(fence_handle), .type = VK_OBJECT_TYPE_FENCE};
        Call call;
        call_start(&call, device, COMMAND_vkDestroyFence, CALLER, KIND_DESTROY_FENCE, &body,
                   sizeof body);
        os_lock();
        steps_add_fence(&call.steps, (StepKey){.command = COMMAND_vkDestroyFence},
                        map_peek(&fences, device->id, body.handle));
        allowed = call_decide(&call);
        Fence *fence = map_peek(&fences, device->id, body.handle);
        if (allowed && fence)
            map_remove(&fences, &fence->entry);
        os_unlock();
        call_finish(&call);
    }
    if (allowed)
        NEXT(device, vkDestroyFence)(handle, fence_handle, allocator);
}

static VkResult reset_fences(VkDevice handle, uint32_t count, const VkFence *handles) {
    Device *device = device_of(handle);
    WireFences body = {0};
    Call call;
    call_start(&call, device, COMMAND_vkResetFences, CALLER, KIND_RESET_FENCES, &body, sizeof body);
    Payload *payload = &call.record.payload;
    body.fences = capture_handles(payload, handles, count, sizeof(VkFence), 0).items;
    os_lock();
    for (uint32_t i = 0; i < body.fences.count; i++) {
        Fence *fence = map_peek(&fences, device->id, captured_handle(payload, body.fences, i));
        steps_add_fence(&call.steps, (StepKey){.command = COMMAND_vkResetFences}, fence);
    }
    bool allowed = call_decide(&call);
    for (uint32_t i = 0; allowed && i < body.fences.count; i++) {
        Fence *fence = map_peek(&fences, device->id, captured_handle(payload, body.fences, i));
        if (fence) {
            fence->reset_at = call_number(&call);
            fence->horizon = (Horizon){0};
        }
    }
    os_unlock();
    call_finish(&call);
    return allowed ? NEXT(device, vkResetFences)(handle, count, handles)
                   : VK_ERROR_VALIDATION_FAILED_EXT;
}

static VkResult export_fence(VkDevice handle, const VkFenceGetFdInfoKHR *info, int *descriptor) {
    Device *device = device_of(handle);
    VkResult result = NEXT(device, vkGetFenceFdKHR)(handle, info, descriptor);
    if (result == VK_SUCCESS)
        call_send_object(device, COMMAND_vkGetFenceFdKHR, KIND_SHARE,
                         (WireObject){BITS(info->fence), 0, VK_OBJECT_TYPE_FENCE});
    return result;
}

static VkResult import_fence(VkDevice handle, const VkImportFenceFdInfoKHR *info) {
    Device *device = device_of(handle);
    VkResult result = NEXT(device, vkImportFenceFdKHR)(handle, info);
    if (result == VK_SUCCESS)
        call_send_object(device, COMMAND_vkImportFenceFdKHR, KIND_SHARE,
                         (WireObject){BITS(info->fence), 0, VK_OBJECT_TYPE_FENCE});
    return result;
}

const Hook fence_hooks[] = {
    HOOK(vkCreateFence, create_fence),      HOOK(vkDestroyFence, destroy_fence),
    HOOK(vkResetFences, reset_fences),      HOOK(vkGetFenceFdKHR, export_fence),
    HOOK(vkImportFenceFdKHR, import_fence), {0},
};
