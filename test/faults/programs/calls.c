// Ordinary Vulkan calls.
#include "actor.h"

enum {
    NO_SUCH_FAMILY = 99
};

VkInstance instance;
VkPhysicalDevice gpu;
VkDevice device;
VkQueue queue;

void open_device(uint32_t count) {
    (void)count;
    const char *extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo instance_info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .pApplicationInfo = &application,
                                          .enabledExtensionCount = 1,
                                          .ppEnabledExtensionNames = &extension};
    REQUIRE(vkCreateInstance(&instance_info, NULL, &instance) == VK_SUCCESS);
    uint32_t one = 1;
    REQUIRE(vkEnumeratePhysicalDevices(instance, &one, &gpu) >= VK_SUCCESS);
    create_device();
}

void create_device(void) {
    VkDeviceQueueCreateInfo queue_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                          .queueCount = 1,
                                          .pQueuePriorities = &(float){1}};
    VkPhysicalDeviceVulkan12Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        .timelineSemaphore = VK_TRUE};
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .pNext = &features,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue_info};
    REQUIRE(vkCreateDevice(gpu, &device_info, NULL, &device) == VK_SUCCESS);
    vkGetDeviceQueue(device, 0, 0, &queue);
}

void close_device(uint32_t count) {
    (void)count;
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}

static VkCommandPool create_pool_for(uint32_t family, VkCommandPoolCreateFlags flags) {
    VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .flags = flags,
                                    .queueFamilyIndex = family};
    VkCommandPool pool = VK_NULL_HANDLE;
    REQUIRE(vkCreateCommandPool(device, &info, NULL, &pool) == VK_SUCCESS);
    return pool;
}

VkCommandPool create_pool(VkCommandPoolCreateFlags flags) {
    return create_pool_for(0, flags);
}

void allocate(VkCommandPool pool, uint32_t count, VkCommandBuffer *buffers) {
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = pool,
                                        .commandBufferCount = count};
    REQUIRE(vkAllocateCommandBuffers(device, &info, buffers) == VK_SUCCESS);
}

void record(VkCommandBuffer buffer, VkCommandBufferUsageFlags flags) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = flags};
    REQUIRE(vkBeginCommandBuffer(buffer, &info) == VK_SUCCESS);
    REQUIRE(vkEndCommandBuffer(buffer) == VK_SUCCESS);
}

void make_mistakes(uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        vkDestroyCommandPool(device, create_pool_for(NO_SUCH_FAMILY, 0), NULL);
}

void cycle_pools(uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        VkCommandPool pool = create_pool(0);
        VkCommandBuffer buffer = NULL;
        allocate(pool, 1, &buffer);
        record(buffer, 0);
        // The precomputed cache lacks this call, so the first waits for the checker to be up.
        if (i == 0)
            vkTrimCommandPool(device, pool, 0);
        vkDestroyCommandPool(device, pool, NULL);
    }
}

static void cycle_instances(uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        open_device(1);
        make_mistakes(1);
        close_device(1);
    }
}

const Step call_steps[] = {
    {"open", open_device},   {"close", close_device},        {"mistakes", make_mistakes},
    {"cycles", cycle_pools}, {"instances", cycle_instances}, {0},
};
