// Presenting and acquiring, through which a program can learn that its rendering has finished.
#include "capture/capture.h"
#include "capture/sites.h"
#include "intercept/call.h"
#include "intercept/hooks.h"
#include "os/os.h"

static WireSpan capture_images(Payload *payload, const VkPresentInfoKHR *info) {
    // VkPresentId2KHR has the layout of VkPresentIdKHR.
    VkPresentIdKHR ids;
    VkSwapchainPresentFenceInfoEXT present_fences;
    if (!capture_find_link(info->pNext, STYPE_PRESENT_ID_2, &ids, sizeof ids))
        capture_find_link(info->pNext, VK_STRUCTURE_TYPE_PRESENT_ID_KHR, &ids, sizeof ids);
    capture_find_link(info->pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
                      &present_fences, sizeof present_fences);
    uint32_t id_count =
        capture_count(payload, ids.pPresentIds, ids.swapchainCount, sizeof(uint64_t));
    uint32_t fence_count = capture_count(payload, present_fences.pFences,
                                         present_fences.swapchainCount, sizeof(VkFence));
    uint32_t count =
        capture_count(payload, info->pSwapchains, info->swapchainCount, sizeof(VkSwapchainKHR));
    count = capture_count(payload, info->pImageIndices, count, sizeof(uint32_t));

    WireSpan span = payload_reserve(payload, count, sizeof(WirePresentedImage));
    for (uint32_t i = 0; i < span.count; i++) {
        WirePresentedImage image = {
            .swapchain = BITS(info->pSwapchains[i]),
            .id = i < id_count ? ids.pPresentIds[i] : 0,
            .fence = i < fence_count ? BITS(present_fences.pFences[i]) : 0,
            .index = info->pImageIndices[i],
        };
        payload_put(payload, span, i, &image, sizeof image);
    }
    return span;
}

static VkResult present(VkQueue queue, const VkPresentInfoKHR *info) {
    Device *device = device_of(queue);
    if (!os_readable(info, sizeof *info))
        return NEXT(device, vkQueuePresentKHR)(queue, info);
    WirePresent body = {.queue = BITS(queue)};
    Call call;
    call_start(&call, device, COMMAND_vkQueuePresentKHR, CALLER, KIND_PRESENT, &body, sizeof body);
    Payload *payload = &call.record.payload;
    body.waits = capture_handles(payload, info->pWaitSemaphores, info->waitSemaphoreCount,
                                 sizeof(VkSemaphore), 0)
                     .items;
    body.images = capture_images(payload, info);
    const WirePresentedImage *images =
        (const WirePresentedImage *)(payload->bytes + body.images.offset);
    os_lock();
    for (uint32_t i = 0; i < body.images.count; i++)
        fence_forget(device, (VkFence)images[i].fence);
    call_tell(&call);
    os_unlock();

    VkResult result = NEXT(device, vkQueuePresentKHR)(queue, info);
    // After the other errors, such as an out-of-date swapchain, the operation is enqueued all the
    // same.
    if (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY ||
        result == VK_ERROR_DEVICE_LOST || result == VK_ERROR_VALIDATION_FAILED_EXT)
        call_failed(&call, device, body.queue, result);
    call_finish(&call);
    return result;
}

static void note_acquire(const Device *device, Command command, uintptr_t caller,
                         WireAcquire body) {
    Call call;
    call_start(&call, device, command, caller, KIND_ACQUIRE, &body, sizeof body);
    os_lock();
    fence_forget(device, (VkFence)body.fence);
    call_tell(&call);
    os_unlock();
    call_finish(&call);
}

static VkResult acquire(VkDevice handle, VkSwapchainKHR swapchain, uint64_t timeout,
                        VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    Device *device = device_of(handle);
    VkResult result =
        NEXT(device, vkAcquireNextImageKHR)(handle, swapchain, timeout, semaphore, fence, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR)
        note_acquire(device, COMMAND_vkAcquireNextImageKHR, CALLER,
                     (WireAcquire){BITS(swapchain), BITS(semaphore), BITS(fence), *index});
    return result;
}

static VkResult acquire2(VkDevice handle, const VkAcquireNextImageInfoKHR *info, uint32_t *index) {
    Device *device = device_of(handle);
    VkResult result = NEXT(device, vkAcquireNextImage2KHR)(handle, info, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR)
        note_acquire(
            device, COMMAND_vkAcquireNextImage2KHR, CALLER,
            (WireAcquire){BITS(info->swapchain), BITS(info->semaphore), BITS(info->fence), *index});
    return result;
}

static void destroy_swapchain(VkDevice handle, VkSwapchainKHR swapchain,
                              const VkAllocationCallbacks *allocator) {
    Device *device = device_of(handle);
    call_send_object(device, COMMAND_vkDestroySwapchainKHR, KIND_DESTROY_OBJECT,
                     (WireObject){BITS(swapchain), 0, VK_OBJECT_TYPE_SWAPCHAIN_KHR});
    NEXT(device, vkDestroySwapchainKHR)(handle, swapchain, allocator);
}

const Hook swapchain_hooks[] = {
    HOOK(vkQueuePresentKHR, present),
    HOOK(vkAcquireNextImageKHR, acquire),
    HOOK(vkAcquireNextImage2KHR, acquire2),
    HOOK(vkDestroySwapchainKHR, destroy_swapchain),
    {0},
};
