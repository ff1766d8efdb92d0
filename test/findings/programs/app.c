#include "app.h"

#include <stdlib.h>

VkDevice device;
VkQueue queue;
VkInstance instance;

void start_app(void) {
    start_app_with(NULL);
}

void start_app_with(const void *features) {
    VkApplicationInfo newer = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                               .apiVersion = VK_API_VERSION_1_3};
    const char *extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    VkInstanceCreateInfo instance_info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .pApplicationInfo = features ? &newer : NULL,
                                          .enabledExtensionCount = 1,
                                          .ppEnabledExtensionNames = &extension};
    uint32_t count = 1;
    VkPhysicalDevice gpu = VK_NULL_HANDLE;
    if (vkCreateInstance(&instance_info, NULL, &instance) < 0 ||
        vkEnumeratePhysicalDevices(instance, &count, &gpu) < 0)
        abort();
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, NULL);
    float priority = 1;
    VkDeviceQueueCreateInfo queues[] = {
        {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, NULL, 0, 0, 1, &priority},
        {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, NULL, 0, 1, 1, &priority},
    };
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .pNext = features,
                                      .queueCreateInfoCount = count > 1 ? 2 : 1,
                                      .pQueueCreateInfos = queues};
    if (vkCreateDevice(gpu, &device_info, NULL, &device) < 0)
        abort();
    vkGetDeviceQueue(device, 0, 0, &queue);
    set_name(VK_OBJECT_TYPE_QUEUE, queue, "graphics");
}

void set_name(VkObjectType type, void *handle, const char *name) {
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          type, (uint64_t)handle, name};
    ((PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(
        instance, "vkSetDebugUtilsObjectNameEXT"))(device, &info);
}

VkFence new_fence(const char *name) {
    VkFence fence = VK_NULL_HANDLE;
    vkCreateFence(device, &(VkFenceCreateInfo){.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, NULL,
                  &fence);
    set_name(VK_OBJECT_TYPE_FENCE, fence, name);
    return fence;
}

VkCommandBuffer new_buffer(VkCommandPool pool, VkCommandBufferLevel level, const char *name) {
    VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool,
                                        level, 1};
    VkCommandBuffer buffer = VK_NULL_HANDLE;
    vkAllocateCommandBuffers(device, &info, &buffer);
    set_name(VK_OBJECT_TYPE_COMMAND_BUFFER, buffer, name);
    return buffer;
}
