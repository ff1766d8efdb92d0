// Device-level calls other than vkCmd*. None follows a pNext chain, or trusts a handle or a
// pointer.
#include "driver.h"
#include <fcntl.h>
#include <unistd.h>

// Calls that only leave a trace, whatever their arguments.
// clang-format off
#define TRACED_CALLS(X) \
    X(vkBeginCommandBuffer) X(vkEndCommandBuffer) \
    X(vkResetCommandBuffer) X(vkResetCommandPool) \
    X(vkTrimCommandPool) X(vkTrimCommandPoolKHR) \
    X(vkQueueSubmit) X(vkQueueSubmit2) \
    X(vkQueueSubmit2KHR) X(vkQueueBindSparse) \
    X(vkQueuePresentKHR) X(vkQueueWaitIdle) \
    X(vkDeviceWaitIdle) X(vkWaitForFences) \
    X(vkGetFenceStatus) X(vkResetFences) \
    X(vkWaitSemaphores) X(vkWaitSemaphoresKHR) \
    X(vkSignalSemaphore) X(vkSignalSemaphoreKHR) \
    X(vkSetEvent) X(vkResetEvent) \
    X(vkWaitForPresentKHR) X(vkWaitForPresent2KHR) \
    X(vkSetDebugUtilsObjectNameEXT) X(vkDebugMarkerSetObjectNameEXT) \
    X(vkQueueBeginDebugUtilsLabelEXT) X(vkQueueEndDebugUtilsLabelEXT) \
    X(vkQueueInsertDebugUtilsLabelEXT)
// clang-format on

#define CREATED_OBJECTS(X)                                                                         \
    X(vkCreateCommandPool, vkDestroyCommandPool, KIND_POOL)                                        \
    X(vkCreateFence, vkDestroyFence, KIND_FENCE)                                                   \
    X(vkCreateSemaphore, vkDestroySemaphore, KIND_SEMAPHORE)                                       \
    X(vkCreateEvent, vkDestroyEvent, KIND_EVENT)                                                   \
    X(vkCreateSwapchainKHR, vkDestroySwapchainKHR, KIND_SWAPCHAIN)

static VkResult create(const char *name, Kind kind, VkDevice device, const void *info, void **out) {
    VkResult result = arrive(name, info && out ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED);
    void *twin = thread_script()->twin;
    thread_script()->twin = NULL;
    if (result == VK_SUCCESS && usable(out))
        *out = twin ? object_repeat(twin) : object_create(kind, device);
    return result;
}

#define DEFINE_TRACED(name)                                                                        \
    static VkResult driver_##name(void) {                                                          \
        return arrive(#name, VK_SUCCESS);                                                          \
    }

// The handle is free before the call can block, so that another thread can be given it meanwhile.
#define DEFINE_OBJECT(creator, destroyer, kind)                                                    \
    static VkResult driver_##creator(VkDevice device, const void *info, const void *allocator,     \
                                     void **out) {                                                 \
        return create(#creator, kind, device, info, out);                                          \
    }                                                                                              \
    static void driver_##destroyer(VkDevice device, void *handle, const void *allocator) {         \
        object_destroy(handle);                                                                    \
        arrive(#destroyer, VK_SUCCESS);                                                            \
    }

TRACED_CALLS(DEFINE_TRACED)
CREATED_OBJECTS(DEFINE_OBJECT)

static void destroy_device(VkDevice device, const VkAllocationCallbacks *allocator) {
    object_destroy(device);
    arrive("vkDestroyDevice", VK_SUCCESS);
}

static void get_queue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue) {
    arrive("vkGetDeviceQueue", VK_SUCCESS);
    if (usable(queue))
        *queue = object_child(KIND_QUEUE, device, family << 8 | index);
}

static void get_queue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *queue) {
    arrive("vkGetDeviceQueue2", VK_SUCCESS);
    uint32_t key =
        usable(info) ? info->flags << 16 | info->queueFamilyIndex << 8 | info->queueIndex : 0;
    if (usable(queue))
        *queue = object_child(KIND_QUEUE, device, key);
}

static VkResult allocate_buffers(VkDevice device, const VkCommandBufferAllocateInfo *info,
                                 VkCommandBuffer *out) {
    VkResult result = arrive("vkAllocateCommandBuffers", VK_SUCCESS);
    if (!usable(info) || !usable(out))
        return VK_ERROR_INITIALIZATION_FAILED;
    for (uint32_t i = 0; i < info->commandBufferCount; i++)
        out[i] = result == VK_SUCCESS ? object_create(KIND_BUFFER, info->commandPool) : NULL;
    return result;
}

static void free_buffers(VkDevice device, VkCommandPool pool, uint32_t count,
                         const VkCommandBuffer *buffers) {
    for (uint32_t i = 0; usable(buffers) && i < count; i++)
        object_destroy(buffers[i]);
    arrive("vkFreeCommandBuffers", VK_SUCCESS);
}

static VkResult get_event_status(VkDevice device, VkEvent event) {
    return arrive("vkGetEventStatus", VK_EVENT_SET);
}

static VkResult get_counter(VkDevice device, VkSemaphore semaphore, uint64_t *value) {
    if (usable(value))
        *value = thread_script()->value;
    return arrive("vkGetSemaphoreCounterValue", VK_SUCCESS);
}

static VkResult acquire(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                        VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    if (usable(index))
        *index = (uint32_t)thread_script()->value;
    return arrive("vkAcquireNextImageKHR", VK_SUCCESS);
}

static VkResult acquire2(VkDevice device, const VkAcquireNextImageInfoKHR *info, uint32_t *index) {
    if (usable(index))
        *index = (uint32_t)thread_script()->value;
    return arrive("vkAcquireNextImage2KHR", VK_SUCCESS);
}

static VkResult export_fd(VkDevice device, const void *info, int *fd) {
    VkResult result = arrive("export", VK_SUCCESS);
    if (usable(fd))
        *fd = result == VK_SUCCESS ? open("/dev/null", O_RDONLY | O_CLOEXEC) : -1;
    return result;
}

static VkResult import_fd(int fd) {
    VkResult result = arrive("import", VK_SUCCESS);
    if (result == VK_SUCCESS && fd >= 0)
        close(fd);
    return result;
}

static VkResult import_fence(VkDevice device, const VkImportFenceFdInfoKHR *info) {
    return import_fd(usable(info) ? info->fd : -1);
}

static VkResult import_semaphore(VkDevice device, const VkImportSemaphoreFdInfoKHR *info) {
    return import_fd(usable(info) ? info->fd : -1);
}

#define LIST_TRACED(name) ENTRY(#name, driver_##name),
#define LIST_OBJECT(creator, destroyer, kind) LIST_TRACED(creator) LIST_TRACED(destroyer)

const Entry device_entries[] = {
    ENTRY("vkDestroyDevice", destroy_device),
    ENTRY("vkGetDeviceQueue", get_queue),
    ENTRY("vkGetDeviceQueue2", get_queue2),
    ENTRY("vkAllocateCommandBuffers", allocate_buffers),
    ENTRY("vkFreeCommandBuffers", free_buffers),
    ENTRY("vkGetEventStatus", get_event_status),
    ENTRY("vkGetSemaphoreCounterValue", get_counter),
    ENTRY("vkGetSemaphoreCounterValueKHR", get_counter),
    ENTRY("vkAcquireNextImageKHR", acquire),
    ENTRY("vkAcquireNextImage2KHR", acquire2),
    ENTRY("vkGetFenceFdKHR", export_fd),
    ENTRY("vkGetSemaphoreFdKHR", export_fd),
    ENTRY("vkImportFenceFdKHR", import_fence),
    ENTRY("vkImportSemaphoreFdKHR", import_semaphore),
    TRACED_CALLS(LIST_TRACED) CREATED_OBJECTS(LIST_OBJECT){0},
};
