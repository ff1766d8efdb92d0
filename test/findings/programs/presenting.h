// For programs that present, on the test driver.
#pragma once

#include "steering.h"

#define ON_DEVICE(name) ((PFN_##name)vkGetDeviceProcAddr(device, #name))
#define ON_INSTANCE(name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))

static VkSwapchainKHR swapchain;
static VkQueue compute_queue;

static inline VkQueue get_queue(VkDeviceQueueCreateFlags flags, uint32_t family, const char *name) {
    VkQueue found = VK_NULL_HANDLE;
    VkDeviceQueueInfo2 info = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_INFO_2, NULL, flags, family, 0};
    vkGetDeviceQueue2(device, &info, &found);
    set_name(VK_OBJECT_TYPE_QUEUE, found, name);
    return found;
}

// In place of start_app. The flags are those of `queue`.
static inline void start_presenting(VkDeviceQueueCreateFlags flags) {
    const char *of_instance[] = {"VK_EXT_debug_utils", "VK_KHR_surface", "VK_EXT_headless_surface"};
    const char *of_device[] = {"VK_KHR_swapchain", "VK_KHR_present_id", "VK_KHR_present_wait",
                               "VK_KHR_external_fence_fd"};
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo instance_info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .pApplicationInfo = &application,
                                          .enabledExtensionCount = 3,
                                          .ppEnabledExtensionNames = of_instance};
    float priority = 1;
    VkDeviceQueueCreateInfo queues[] = {
        {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, NULL, flags, FAMILY_UNIVERSAL, 1, &priority},
        {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, NULL, 0, FAMILY_COMPUTE, 1, &priority},
    };
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .queueCreateInfoCount = 2,
                                      .pQueueCreateInfos = queues,
                                      .enabledExtensionCount = 4,
                                      .ppEnabledExtensionNames = of_device};
    uint32_t count = 1;
    VkPhysicalDevice gpu = VK_NULL_HANDLE;
    if (vkCreateInstance(&instance_info, NULL, &instance) < 0 ||
        vkEnumeratePhysicalDevices(instance, &count, &gpu) < 0 ||
        vkCreateDevice(gpu, &device_info, NULL, &device) < 0)
        abort();
    queue = get_queue(flags, FAMILY_UNIVERSAL, "graphics");
    compute_queue = get_queue(0, FAMILY_COMPUTE, "compute");

    VkHeadlessSurfaceCreateInfoEXT surface = {
        .sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    VkSwapchainCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                     .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    ON_INSTANCE(vkCreateHeadlessSurfaceEXT)(instance, &surface, NULL, &info.surface);
    if (vkCreateSwapchainKHR(device, &info, NULL, &swapchain) < 0)
        abort();
}

static inline VkSemaphore new_semaphore(VkSemaphoreType type, const char *name) {
    VkSemaphoreTypeCreateInfo typed = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, NULL, type, 0};
    VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &typed, 0};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    vkCreateSemaphore(device, &info, NULL, &semaphore);
    set_name(VK_OBJECT_TYPE_SEMAPHORE, semaphore, name);
    return semaphore;
}

#define BINARY VK_SEMAPHORE_TYPE_BINARY
#define TIMELINE VK_SEMAPHORE_TYPE_TIMELINE

// clang-format off
// Either semaphore may be null.
#define SUBMIT_BETWEEN(queue, wait, signal, fence) \
    vkQueueSubmit(queue, 1, &(VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, (wait) != NULL, &(VkSemaphore){wait}, \
        &(VkPipelineStageFlags){VK_PIPELINE_STAGE_ALL_COMMANDS_BIT}, 0, NULL, (signal) != NULL, &(VkSemaphore){signal}}, fence)
#define SUBMIT_VALUE(queue, timeline, value) \
    vkQueueSubmit2(queue, 1, &(VkSubmitInfo2){.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2, .signalSemaphoreInfoCount = 1, \
        .pSignalSemaphoreInfos = &(VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, NULL, timeline, value, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, 0}}, NULL)
#define WAIT_FOR_VALUE(timeline, value) \
    vkWaitSemaphores(device, &(VkSemaphoreWaitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, NULL, 0, 1, &(timeline), &(uint64_t){value}}, UINT64_MAX)
#define ACQUIRE(signal, image) vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, signal, NULL, image)
#define PRESENT(wait, image) \
    vkQueuePresentKHR(queue, &(VkPresentInfoKHR){VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, NULL, (wait) != NULL, &(VkSemaphore){wait}, 1, &swapchain, &(uint32_t){image}, NULL})
// clang-format on
