// A small Vulkan program with three mistakes. `npm run demo` runs it under vkpool.
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

enum {
    FRAMES_IN_FLIGHT = 2
};

static VkInstance instance;
static VkDevice device;
static VkQueue queue;
static VkCommandPool pool;
static VkCommandBuffer buffers[FRAMES_IN_FLIGHT];
static VkFence fences[FRAMES_IN_FLIGHT];

static void check(VkResult result, const char *what) {
    if (result >= VK_SUCCESS)
        return;
    (void)fprintf(stderr, "could not %s: VkResult %d\n", what, result);
    exit(EXIT_FAILURE);
}

static void create_device(void) {
    const char *extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    VkInstanceCreateInfo instance_info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .enabledExtensionCount = 1,
                                          .ppEnabledExtensionNames = &extension};
    check(vkCreateInstance(&instance_info, NULL, &instance), "create an instance");
    uint32_t count = 1;
    VkPhysicalDevice physical_device = VK_NULL_HANDLE;
    check(vkEnumeratePhysicalDevices(instance, &count, &physical_device), "find a device");
    float priority = 1;
    VkDeviceQueueCreateInfo queue_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                          .queueCount = 1,
                                          .pQueuePriorities = &priority};
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue_info};
    check(vkCreateDevice(physical_device, &device_info, NULL, &device), "create a device");
    vkGetDeviceQueue(device, 0, 0, &queue);
}

static void set_name(VkObjectType type, void *handle, const char *name) {
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          type, (uint64_t)handle, name};
    ((PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(
        instance, "vkSetDebugUtilsObjectNameEXT"))(device, &info);
}

static void create_frames(void) {
    // Mistake 1: the device was created without protected memory.
    VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                         .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT |
                                                  VK_COMMAND_POOL_CREATE_PROTECTED_BIT};
    check(vkCreateCommandPool(device, &pool_info, NULL, &pool), "create a pool");
    VkCommandBufferAllocateInfo allocate_info = {.sType =
                                                     VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                 .commandPool = pool,
                                                 .commandBufferCount = FRAMES_IN_FLIGHT};
    check(vkAllocateCommandBuffers(device, &allocate_info, buffers), "allocate buffers");
    VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    for (int frame = 0; frame < FRAMES_IN_FLIGHT; frame++) {
        check(vkCreateFence(device, &fence_info, NULL, &fences[frame]), "create a fence");
        set_name(VK_OBJECT_TYPE_FENCE, fences[frame], frame ? "frame 1" : "frame 0");
        set_name(VK_OBJECT_TYPE_COMMAND_BUFFER, buffers[frame], frame ? "draw 1" : "draw 0");
    }
    set_name(VK_OBJECT_TYPE_QUEUE, queue, "graphics");
    set_name(VK_OBJECT_TYPE_COMMAND_POOL, pool, "frames");
}

static void record_frame(int frame) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    check(vkBeginCommandBuffer(buffers[frame], &info), "begin a buffer");
    check(vkEndCommandBuffer(buffers[frame]), "end a buffer");
}

static void submit_frame(int frame) {
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                         .commandBufferCount = 1,
                         .pCommandBuffers = &buffers[frame]};
    check(vkQueueSubmit(queue, 1, &info, fences[frame]), "submit");
}

int main(void) {
    create_device();
    create_frames();
    for (int frame = 0; frame < FRAMES_IN_FLIGHT; frame++) {
        record_frame(frame);
        submit_frame(frame);
    }

    // Mistake 2: this is the other frame's fence.
    check(vkWaitForFences(device, 1, &fences[0], VK_TRUE, UINT64_MAX), "wait");
    record_frame(1);

    check(vkDeviceWaitIdle(device), "wait");
    for (int frame = 0; frame < FRAMES_IN_FLIGHT; frame++)
        vkDestroyFence(device, fences[frame], NULL);
    // Mistake 3: the pool is still alive.
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    return EXIT_SUCCESS;
}
