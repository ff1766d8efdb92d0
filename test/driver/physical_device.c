// Instances, and what the physical devices say of themselves.
#include "driver.h"
#include "newer_vulkan.h"
#include <stdio.h>

typedef struct Family {
    VkQueueFlags flags;
    uint32_t engine_count;
    ProcessingEngine engines[2];
} Family;

static const Family families[FAMILY_COUNT] = {
    [FAMILY_UNIVERSAL] = {.flags = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT |
                                   VK_QUEUE_TRANSFER_BIT | VK_QUEUE_SPARSE_BINDING_BIT |
                                   VK_QUEUE_PROTECTED_BIT},
    [FAMILY_COMPUTE] = {.flags = VK_QUEUE_COMPUTE_BIT},
    [FAMILY_TRANSFER] = {.flags = VK_QUEUE_TRANSFER_BIT},
    [FAMILY_SPARSE] = {.flags = VK_QUEUE_SPARSE_BINDING_BIT},
    [FAMILY_DECODE] = {.flags = VK_QUEUE_VIDEO_DECODE_BIT_KHR},
    [FAMILY_ENCODE] = {.flags = 0x40}, // a beta flag in the oldest supported headers
    [FAMILY_OPTICAL_FLOW] = {.flags = VK_QUEUE_OPTICAL_FLOW_BIT_NV},
    [FAMILY_GRAPHICS] = {.flags = VK_QUEUE_GRAPHICS_BIT},
    [FAMILY_ARM] = {QUEUE_DATA_GRAPH_BIT, 2, {{ENGINE_ARM, false}, {ENGINE_ARM, true}}},
    [FAMILY_QCOM_LOCAL] = {QUEUE_DATA_GRAPH_BIT,
                           2,
                           {{ENGINE_NEURAL, false}, {ENGINE_COMPUTE, false}}},
    [FAMILY_QCOM_FOREIGN] = {QUEUE_DATA_GRAPH_BIT,
                             2,
                             {{ENGINE_NEURAL, true}, {ENGINE_COMPUTE, true}}},
};

static const VkExtensionProperties instance_extensions[] = {
    {"VK_KHR_surface", 1},
    {"VK_EXT_headless_surface", 1},
    {"VK_EXT_debug_utils", 1},
    {"VK_KHR_get_physical_device_properties2", 1}};

// The data-graph extensions come last, so that one physical device can leave them out.
static const VkExtensionProperties device_extensions[] = {{"VK_KHR_maintenance1", 1},
                                                          {"VK_KHR_synchronization2", 1},
                                                          {"VK_KHR_timeline_semaphore", 1},
                                                          {"VK_KHR_external_fence_fd", 1},
                                                          {"VK_KHR_external_semaphore_fd", 1},
                                                          {"VK_KHR_external_fence_win32", 1},
                                                          {"VK_KHR_external_semaphore_win32", 1},
                                                          {"VK_KHR_swapchain", 1},
                                                          {"VK_KHR_display_swapchain", 1},
                                                          {"VK_KHR_present_id", 1},
                                                          {"VK_KHR_present_wait", 1},
                                                          {"VK_KHR_present_id2", 1},
                                                          {"VK_KHR_present_wait2", 1},
                                                          {"VK_EXT_swapchain_maintenance1", 1},
                                                          {"VK_EXT_nested_command_buffer", 1},
                                                          {"VK_EXT_debug_marker", 1},
                                                          {"VK_KHR_push_descriptor", 1},
                                                          {"VK_KHR_pipeline_library", 1},
                                                          {"VK_EXT_graphics_pipeline_library", 1},
                                                          {"VK_KHR_deferred_host_operations", 1},
                                                          {"VK_EXT_shader_object", 1},
                                                          {"VK_TEST_newer_than_the_registry", 1},
                                                          {"VK_ARM_data_graph", 1},
                                                          {"VK_QCOM_data_graph_model", 1}};

// All instances share them, which works because the loader wraps physical devices.
static VK_LOADER_DATA gpus[GPU_COUNT];

static uint32_t gpu_id(VkPhysicalDevice gpu) {
    return (uint32_t)((VK_LOADER_DATA *)gpu - gpus);
}

VkResult clamp_count(uint32_t *count, const void *out, uint32_t available) {
    if (out && *count < available)
        return VK_INCOMPLETE;
    *count = available;
    return VK_SUCCESS;
}

static VkResult list_extensions(const VkExtensionProperties *list, uint32_t available,
                                uint32_t *count, VkExtensionProperties *out) {
    VkResult result = clamp_count(count, out, available);
    for (uint32_t i = 0; out && i < *count; i++)
        out[i] = list[i];
    return result;
}

static VkResult enumerate_instance_extensions(const char *layer, uint32_t *count,
                                              VkExtensionProperties *out) {
    return list_extensions(instance_extensions, COUNT_OF(instance_extensions), count, out);
}

static VkResult enumerate_device_extensions(VkPhysicalDevice gpu, const char *layer,
                                            uint32_t *count, VkExtensionProperties *out) {
    uint32_t left_out = gpu_id(gpu) == GPU_WITHOUT_DATA_GRAPH ? 2 : 0;
    return list_extensions(device_extensions, COUNT_OF(device_extensions) - left_out, count, out);
}

static VkResult enumerate_version(uint32_t *version) {
    *version = VK_API_VERSION_1_3;
    return VK_SUCCESS;
}

static VkResult create_instance(const VkInstanceCreateInfo *info,
                                const VkAllocationCallbacks *allocator, VkInstance *instance) {
    *instance = object_create(VK_OBJECT_TYPE_INSTANCE, NULL);
    return VK_SUCCESS;
}

static void destroy_instance(VkInstance instance, const VkAllocationCallbacks *allocator) {
    object_destroy(instance);
}

static VkResult enumerate_gpus(VkInstance instance, uint32_t *count, VkPhysicalDevice *out) {
    VkResult result = clamp_count(count, out, GPU_COUNT);
    for (uint32_t i = 0; out && i < *count; i++)
        out[i] = (VkPhysicalDevice)&gpus[i];
    return result;
}

static void get_properties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties *out) {
    *out = (VkPhysicalDeviceProperties){.apiVersion = VK_API_VERSION_1_3,
                                        .deviceID = gpu_id(gpu),
                                        .deviceName = "vkpool test driver"};
}

static void get_properties2(VkPhysicalDevice gpu, VkPhysicalDeviceProperties2 *out) {
    get_properties(gpu, &out->properties);
    VkBool32 no_fault = gpu_id(gpu) == GPU_PROTECTED_NO_FAULT;
    for (VkBaseOutStructure *link = out->pNext; link; link = link->pNext) {
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_PROPERTIES)
            ((VkPhysicalDeviceProtectedMemoryProperties *)link)->protectedNoFault = no_fault;
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES)
            ((VkPhysicalDeviceVulkan11Properties *)link)->protectedNoFault = no_fault;
        if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_PROPERTIES)
            ((VkPhysicalDeviceTimelineSemaphoreProperties *)link)
                ->maxTimelineSemaphoreValueDifference =
                gpu_id(gpu) == GPU_SHORT_TIMELINES ? INT32_MAX : UINT64_MAX;
        if (link->sType == STYPE_NESTED_COMMAND_BUFFER_PROPERTIES)
            ((NestedCommandBufferProperties *)link)->maxCommandBufferNestingLevel =
                MAX_NESTING_LEVEL;
    }
}

static void get_features(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures *out) {
    *out = (VkPhysicalDeviceFeatures){.occlusionQueryPrecise = true,
                                      .pipelineStatisticsQuery = true,
                                      .sparseBinding = true,
                                      .inheritedQueries = true};
}

static void get_features2(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures2 *out) {
    get_features(gpu, &out->features);
}

static void get_memory_properties(VkPhysicalDevice gpu, VkPhysicalDeviceMemoryProperties *out) {
    VkMemoryPropertyFlags all = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT |
                                VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
                                VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    *out = (VkPhysicalDeviceMemoryProperties){.memoryTypeCount = 1,
                                              .memoryTypes = {{.propertyFlags = all}},
                                              .memoryHeapCount = 1,
                                              .memoryHeaps = {{.size = 1ull << 40}}};
}

static uint32_t family_count(VkPhysicalDevice gpu) {
    return gpu_id(gpu) == GPU_WITHOUT_DATA_GRAPH ? FAMILY_ARM : FAMILY_COUNT;
}

static VkQueueFamilyProperties family_properties(VkPhysicalDevice gpu, uint32_t index) {
    VkQueueFamilyProperties properties = {.queueFlags = families[index].flags, .queueCount = 8};
    if (gpu_id(gpu) == GPU_ALL_IN_ONE && index == FAMILY_UNIVERSAL) {
        for (uint32_t i = 0; i < FAMILY_COUNT; i++)
            properties.queueFlags |= families[i].flags;
    }
    return properties;
}

static void get_families(VkPhysicalDevice gpu, uint32_t *count, VkQueueFamilyProperties *out) {
    clamp_count(count, out, family_count(gpu));
    for (uint32_t i = 0; out && i < *count; i++)
        out[i] = family_properties(gpu, i);
}

static void get_families2(VkPhysicalDevice gpu, uint32_t *count, VkQueueFamilyProperties2 *out) {
    clamp_count(count, out, family_count(gpu));
    for (uint32_t i = 0; out && i < *count; i++)
        out[i].queueFamilyProperties = family_properties(gpu, i);
}

static VkResult get_engines(VkPhysicalDevice gpu, uint32_t family, uint32_t *count,
                            QueueFamilyDataGraphProperties *out) {
    // A real loader or driver crashes on these, so a layer must never ask.
    if (gpu_id(gpu) == GPU_WITHOUT_DATA_GRAPH || family >= FAMILY_COUNT) {
        (void)fputs("test driver: invalid query for data-graph engines\n", stderr);
        return VK_ERROR_UNKNOWN;
    }
    VkResult result = clamp_count(count, out, families[family].engine_count);
    for (uint32_t i = 0; out && i < *count; i++)
        out[i].engine = families[family].engines[i];
    return result;
}

static void get_engine_properties(VkPhysicalDevice gpu, const ProcessingEngineInfo *info,
                                  ProcessingEngineProperties *out) {
    out->foreignSemaphoreHandleTypes = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT;
    out->foreignMemoryHandleTypes = 0;
}

static VkResult create_device(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *device) {
    VkResult result = arrive("vkCreateDevice", VK_SUCCESS);
    if (result == VK_SUCCESS)
        *device = object_create(VK_OBJECT_TYPE_DEVICE, NULL);
    return result;
}

// For queries that the loader insists on, and no test makes.
static VkResult no_formats(void) {
    return VK_ERROR_FORMAT_NOT_SUPPORTED;
}

const Entry instance_entries[] = {
    ENTRY("vkEnumerateInstanceExtensionProperties", enumerate_instance_extensions),
    ENTRY("vkEnumerateInstanceVersion", enumerate_version),
    ENTRY("vkCreateInstance", create_instance),
    ENTRY("vkDestroyInstance", destroy_instance),
    ENTRY("vkEnumeratePhysicalDevices", enumerate_gpus),
    {0},
};

const Entry physical_device_entries[] = {
    ENTRY("vkCreateDevice", create_device),
    ENTRY("vkEnumerateDeviceExtensionProperties", enumerate_device_extensions),
    ENTRY("vkGetPhysicalDeviceFeatures", get_features),
    ENTRY("vkGetPhysicalDeviceFeatures2", get_features2),
    ENTRY("vkGetPhysicalDeviceProperties", get_properties),
    ENTRY("vkGetPhysicalDeviceProperties2", get_properties2),
    ENTRY("vkGetPhysicalDeviceProperties2KHR", get_properties2),
    ENTRY("vkGetPhysicalDeviceMemoryProperties", get_memory_properties),
    ENTRY("vkGetPhysicalDeviceQueueFamilyProperties", get_families),
    ENTRY("vkGetPhysicalDeviceQueueFamilyProperties2", get_families2),
    ENTRY("vkGetPhysicalDeviceQueueFamilyDataGraphPropertiesARM", get_engines),
    ENTRY("vkGetPhysicalDeviceQueueFamilyDataGraphProcessingEnginePropertiesARM",
          get_engine_properties),
    ENTRY("vkGetPhysicalDeviceFormatProperties", no_formats),
    ENTRY("vkGetPhysicalDeviceImageFormatProperties", no_formats),
    ENTRY("vkGetPhysicalDeviceSparseImageFormatProperties", no_formats),
    {0},
};
