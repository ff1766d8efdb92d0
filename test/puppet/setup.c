// Instances, devices and queues.
#include "puppet.h"
#include <string.h>

enum {
    MAX_EXTENSIONS = 256,
    QUEUES_PER_FAMILY = 4
};

typedef struct Feature {
    const char *name;
    uint32_t structure_type;
    uint32_t index;
} Feature;

#define CORE_FEATURE(name)                                                                         \
    {                                                                                              \
#name, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,                                       \
            offsetof(VkPhysicalDeviceFeatures, name) / sizeof(VkBool32)                            \
    }

static const Feature features[] = {
    CORE_FEATURE(inheritedQueries),
    CORE_FEATURE(occlusionQueryPrecise),
    CORE_FEATURE(pipelineStatisticsQuery),
    {"protectedMemory", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES, 0},
    {"vulkan11.multiview", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES, 4},
    {"vulkan11.protectedMemory", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES, 9},
    {"timelineSemaphore", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES, 0},
    {"synchronization2", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES, 0},
    {"dynamicRendering", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES, 0},
    {"imagelessFramebuffer", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGELESS_FRAMEBUFFER_FEATURES, 0},
    {"bufferDeviceAddress", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES, 0},
    {"inlineUniformBlock", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_INLINE_UNIFORM_BLOCK_FEATURES, 0},
    {"inlineUniformBlockUpdateAfterBind",
     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_INLINE_UNIFORM_BLOCK_FEATURES, 1},
    {"nullDescriptor", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT, 2},
    {"graphicsPipelineLibrary",
     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT, 0},
    {"conditionalRendering", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CONDITIONAL_RENDERING_FEATURES_EXT,
     0},
    {"maintenance4", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_4_FEATURES, 0},
    {"nestedCommandBuffer", 1000451000, 0},
    {"nestedCommandBufferRendering", 1000451000, 1},
    {"nestedCommandBufferSimultaneousUse", 1000451000, 2},
    {"dataGraph", 1000507006, 0},
    {"dataGraphShaderModule", 1000507006, 4},
    {"dataGraphModel", 1000629000, 0},
};

typedef struct FeatureBlock {
    uint32_t structure_type;
    struct FeatureBlock *next;
    VkBool32 values[sizeof(VkPhysicalDeviceFeatures) / sizeof(VkBool32)];
} FeatureBlock;

static List offered(const char *wanted, uint32_t count, const VkExtensionProperties *available) {
    List names = split(wanted);
    List kept = {0};
    for (uint32_t i = 0; i < names.count; i++)
        for (uint32_t j = 0; j < count; j++)
            if (strcmp(names.items[i], available[j].extensionName) == 0)
                kept.items[kept.count++] = names.items[i];
    return kept;
}

static VkResult create_instance(void) {
    const char *name = operand();
    uint32_t count = MAX_EXTENSIONS;
    VkExtensionProperties *available = scratch(count * sizeof *available);
    vkEnumerateInstanceExtensionProperties(NULL, &count, available);
    List extensions = offered("VK_EXT_debug_utils,VK_EXT_debug_report,VK_KHR_surface,"
                              "VK_EXT_headless_surface",
                              count, available);
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion =
                                         VK_MAKE_API_VERSION(0, 1, number32("minor", 3), 0)};
    VkDebugUtilsMessengerCreateInfoEXT chained = messenger_info("chained");
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pNext = flag("chained") ? &chained : NULL,
                                 .pApplicationInfo = &application,
                                 .enabledExtensionCount = extensions.count,
                                 .ppEnabledExtensionNames = extensions.items};
    VkInstance handle = NULL;
    if (vkCreateInstance(&info, NULL, &handle) != VK_SUCCESS)
        fail("cannot create instance", name);
    Object *instance = object_add(name, VK_OBJECT_TYPE_INSTANCE, handle, NULL);
    return flag("deaf") ? VK_SUCCESS : add_messenger("messenger", instance);
}

static VkPhysicalDevice find_gpu(const Object *instance, uint32_t id) {
    VkPhysicalDevice gpus[GPU_COUNT];
    uint32_t count = GPU_COUNT;
    vkEnumeratePhysicalDevices(instance->handle, &count, gpus);
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(gpus[i], &properties);
        if (properties.deviceID == id || !driver_script()) // lavapipe has only one
            return gpus[i];
    }
    fail("no such physical device", instance->name);
}

static void enable_feature(const char *name, FeatureBlock *core) {
    const Feature *feature = features;
    while (strcmp(feature->name, name) != 0)
        if (++feature == features + COUNT_OF(features))
            fail("unknown feature", name);
    FeatureBlock *block = core;
    while (block->structure_type != feature->structure_type) {
        if (!block->next) {
            block->next = scratch(sizeof *block);
            block->next->structure_type = feature->structure_type;
        }
        block = block->next;
    }
    block->values[feature->index] = VK_TRUE;
}

static void choose_features(VkDeviceCreateInfo *info) {
    FeatureBlock *core = scratch(sizeof *core);
    core->structure_type = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    enable_feature("timelineSemaphore", core);
    enable_feature("synchronization2", core);
    List names = split(text("features", NULL));
    for (uint32_t i = 0; i < names.count; i++)
        enable_feature(names.items[i], core);
    bool chained = flag("features2");
    info->pNext = chained ? core : core->next;
    info->pEnabledFeatures = chained ? NULL : pointer("pEnabledFeatures", core->values);
}

static void choose_queues(VkDeviceCreateInfo *info, VkPhysicalDevice gpu) {
    static const float priorities[QUEUES_PER_FAMILY] = {0};
    VkQueueFamilyProperties families[FAMILY_COUNT];
    uint32_t count = FAMILY_COUNT;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families);
    const char *chosen = text("families", NULL);
    List names = split(chosen);
    if (chosen)
        count = names.count;
    VkDeviceQueueCreateInfo *queues = scratch((count + 1) * sizeof *queues);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t family = chosen ? (uint32_t)evaluate(names.items[i]) : i;
        uint32_t most = families[family].queueCount;
        queues[i] = (VkDeviceQueueCreateInfo){
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = family,
            .queueCount = most < QUEUES_PER_FAMILY ? most : QUEUES_PER_FAMILY,
            .pQueuePriorities = priorities};
    }
    if (flag("protected-queues")) {
        queues[count] = queues[0];
        queues[count++].flags = VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT;
    }
    info->queueCreateInfoCount = number32("count", count);
    info->pQueueCreateInfos = pointer("array", queues);
}

static List choose_extensions(VkPhysicalDevice gpu) {
    static const char usual[] =
        "VK_KHR_maintenance1,VK_KHR_synchronization2,VK_KHR_timeline_semaphore,VK_KHR_swapchain,"
        "VK_KHR_external_fence_fd,VK_KHR_external_semaphore_fd,VK_KHR_present_id,"
        "VK_KHR_present_wait,VK_KHR_present_id2,VK_KHR_present_wait2,VK_EXT_swapchain_maintenance1,"
        "VK_EXT_nested_command_buffer,VK_ARM_data_graph,VK_QCOM_data_graph_model,"
        "VK_KHR_push_descriptor,VK_KHR_pipeline_library,VK_EXT_graphics_pipeline_library,"
        "VK_EXT_robustness2,VK_EXT_conditional_rendering,VK_KHR_copy_commands2,"
        "VK_KHR_descriptor_update_template,VK_KHR_external_fence_win32,"
        "VK_KHR_external_semaphore_win32";
    const char *chosen = text("extensions", NULL);
    if (chosen)
        return split(chosen);
    uint32_t count = MAX_EXTENSIONS;
    VkExtensionProperties *available = scratch(count * sizeof *available);
    vkEnumerateDeviceExtensionProperties(gpu, NULL, &count, available);
    return offered(usual, count, available);
}

static VkResult create_device(void) {
    const char *name = operand();
    Object *instance = newest(VK_OBJECT_TYPE_INSTANCE);
    VkPhysicalDevice gpu = find_gpu(instance, number32("gpu", GPU_FULL));
    List extensions = choose_extensions(gpu);
    VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                               .enabledExtensionCount = extensions.count,
                               .ppEnabledExtensionNames = extensions.items};
    choose_features(&info);
    choose_queues(&info, gpu);
    VkDevice handle = NULL;
    VkResult result = vkCreateDevice(gpu, &info, NULL, &handle);
    object_add(name, VK_OBJECT_TYPE_DEVICE, handle, instance)->gpu = gpu;
    return result;
}

static VkResult get_queue(void) {
    const char *name = operand();
    Object *device = device_of(NULL);
    VkDeviceQueueInfo2 info = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_INFO_2,
                               .flags =
                                   flag("protected") ? VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT : 0,
                               .queueFamilyIndex = number32("family", 0),
                               .queueIndex = number32("index", 0)};
    VkQueue queue = NULL;
    VkQueue *out = pointer("out", (void *)&queue);
    if (flag("v2") || info.flags)
        vkGetDeviceQueue2(device->handle, pointer("info", &info), out);
    else
        vkGetDeviceQueue(device->handle, info.queueFamilyIndex, info.queueIndex, out);
    object_add(name, VK_OBJECT_TYPE_QUEUE, queue, device);
    return (VkResult)RETURNS_NOTHING;
}

const Verb setup_verbs[] = {
    {"instance", create_instance}, {"device", create_device}, {"queue", get_queue}, {0}};
