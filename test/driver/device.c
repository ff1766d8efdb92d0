// Queues, command buffers and synchronisation. No device-level call follows a pNext chain, or
// trusts a handle or a pointer.
#include "driver.h"
#include <fcntl.h>
#include <unistd.h>

static void destroy_device(VkDevice device, const VkAllocationCallbacks *allocator) {
    object_destroy(device);
    arrive("vkDestroyDevice", VK_SUCCESS);
}

static void get_queue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue) {
    arrive("vkGetDeviceQueue", VK_SUCCESS);
    if (usable(queue))
        *queue = object_child(VK_OBJECT_TYPE_QUEUE, device, family << 8 | index);
}

static void get_queue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *queue) {
    arrive("vkGetDeviceQueue2", VK_SUCCESS);
    uint32_t key =
        usable(info) ? info->flags << 16 | info->queueFamilyIndex << 8 | info->queueIndex : 0;
    if (usable(queue))
        *queue = object_child(VK_OBJECT_TYPE_QUEUE, device, key);
}

static VkResult allocate_buffers(VkDevice device, const VkCommandBufferAllocateInfo *info,
                                 VkCommandBuffer *out) {
    VkResult result = arrive("vkAllocateCommandBuffers", VK_SUCCESS);
    if (!usable(info) || !usable(out))
        return VK_ERROR_INITIALIZATION_FAILED;
    for (uint32_t i = 0; i < info->commandBufferCount; i++)
        out[i] = result == VK_SUCCESS
                     ? object_create(VK_OBJECT_TYPE_COMMAND_BUFFER, info->commandPool)
                     : NULL;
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
        *fd = result == VK_SUCCESS ? open("/dev/null", O_RDONLY) : -1;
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
    {0},
};
