// What the program enabled on a device, and what the driver reports of it.
#include "loader/loader.h"
#include "shapes.h"

#include <stdlib.h>

// Device chains are long: some programs add a structure for every extension.
enum {
    DEVICE_CHAIN_LINKS = 4096
};

typedef struct Source {
    Payload *payload;
    const Instance *instance;
    VkPhysicalDevice physical_device;
    const VkDeviceCreateInfo *info;
} Source;

static bool supports_extension(Source source, const char *name) {
    uint32_t count = 0;
    source.instance->enumerate_extensions(source.physical_device, NULL, &count, NULL);
    VkExtensionProperties *extensions = calloc(count + 1, sizeof *extensions);
    bool found = false;
    if (extensions && source.instance->enumerate_extensions(source.physical_device, NULL, &count,
                                                            extensions) >= 0) {
        for (uint32_t i = 0; i < count; i++)
            found |= strcmp(extensions[i].extensionName, name) == 0;
    }
    free(extensions);
    return found;
}

static WireFamilyEngine describe_engine(Source source, uint32_t family,
                                        DataGraphProcessingEngine engine) {
    WireFamilyEngine wire = {.engine = {engine.type, engine.isForeign}};
    if (!engine.isForeign || !source.instance->get_engine_properties)
        return wire;
    QueueFamilyDataGraphProcessingEngineInfo info = {STYPE_QueueFamilyDataGraphProcessingEngineInfo,
                                                     NULL, family, engine.type};
    QueueFamilyDataGraphProcessingEngineProperties properties = {
        .sType = STYPE_QueueFamilyDataGraphProcessingEngineProperties};
    source.instance->get_engine_properties(source.physical_device, &info, &properties);
    wire.semaphore_types_known = true;
    wire.semaphore_types = properties.foreignSemaphoreHandleTypes;
    return wire;
}

static void capture_engines(Source source, uint32_t family, WireFamily *wire) {
    GetDataGraphProperties query = source.instance->get_data_graph_properties;
    uint32_t count = 0;
    if (query(source.physical_device, family, &count, NULL) != VK_SUCCESS)
        return;
    QueueFamilyDataGraphProperties *properties = calloc(count + 1, sizeof *properties);
    if (!properties)
        return;
    for (uint32_t i = 0; i < count; i++)
        properties[i].sType = STYPE_QueueFamilyDataGraphProperties;
    wire->engines_known =
        count == 0 || query(source.physical_device, family, &count, properties) == VK_SUCCESS;
    wire->engines =
        payload_reserve(source.payload, wire->engines_known ? count : 0, sizeof(WireFamilyEngine));
    for (uint32_t i = 0; i < wire->engines.count; i++) {
        WireFamilyEngine engine = describe_engine(source, family, properties[i].engine);
        payload_put(source.payload, wire->engines, i, &engine, sizeof engine);
    }
    free(properties);
}

// `family` may be VK_QUEUE_FAMILY_IGNORED, for all of them.
static uint32_t queues_requested(const VkDeviceCreateInfo *info, uint32_t family) {
    uint32_t count = 0;
    uint32_t infos = readable_count(info->pQueueCreateInfos, info->queueCreateInfoCount,
                                    sizeof *info->pQueueCreateInfos);
    for (uint32_t i = 0; i < infos; i++) {
        if (family == VK_QUEUE_FAMILY_IGNORED ||
            info->pQueueCreateInfos[i].queueFamilyIndex == family)
            count += info->pQueueCreateInfos[i].queueCount;
    }
    return count;
}

static WireSpan capture_families(Source source) {
    uint32_t count = 0;
    source.instance->get_families(source.physical_device, &count, NULL);
    VkQueueFamilyProperties *families = calloc(count + 1, sizeof *families);
    source.payload->overflowed |= !families;
    if (!families)
        return (WireSpan){0};
    source.instance->get_families(source.physical_device, &count, families);
    // The loader aborts if the query goes to a driver that lacks it.
    bool has_engines = source.instance->get_data_graph_properties &&
                       supports_extension(source, "VK_ARM_data_graph");
    WireSpan span = payload_reserve(source.payload, count, sizeof(WireFamily));
    for (uint32_t i = 0; i < count; i++) {
        WireFamily wire = {.flags = families[i].queueFlags,
                           .queue_count = queues_requested(source.info, i)};
        if (has_engines)
            capture_engines(source, i, &wire);
        payload_put(source.payload, span, i, &wire, sizeof wire);
    }
    free(families);
    return span;
}

static void capture_limits(Source source, WireDevice *wire) {
    VkPhysicalDeviceProperties2 properties = {.sType =
                                                  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
    source.instance->get_properties(source.physical_device, &properties.properties);
    bool is_1_1 = source.instance->api_version >= VK_API_VERSION_1_1 &&
                  properties.properties.apiVersion >= VK_API_VERSION_1_1;
    // Where the driver cannot be asked, these values accuse nobody.
    VkPhysicalDeviceProtectedMemoryProperties protection = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROTECTED_MEMORY_PROPERTIES, NULL, !is_1_1};
    NestedCommandBufferProperties nesting = {STYPE_NestedCommandBufferProperties, NULL, UINT32_MAX};
    if (is_1_1)
        properties.pNext = &protection;
    if (lists_name(source.info->ppEnabledExtensionNames, source.info->enabledExtensionCount,
                   "VK_EXT_nested_command_buffer")) {
        nesting.pNext = properties.pNext;
        properties.pNext = &nesting;
    }
    VkPhysicalDeviceTimelineSemaphoreProperties timelines = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_PROPERTIES, NULL, UINT64_MAX};
    if ((source.instance->api_version >= VK_API_VERSION_1_2 &&
         properties.properties.apiVersion >= VK_API_VERSION_1_2) ||
        lists_name(source.info->ppEnabledExtensionNames, source.info->enabledExtensionCount,
                   "VK_KHR_timeline_semaphore")) {
        timelines.pNext = properties.pNext;
        properties.pNext = &timelines;
    }
    if (properties.pNext && source.instance->get_properties2 &&
        (is_1_1 || source.instance->has_properties2_extension))
        source.instance->get_properties2(source.physical_device, &properties);
    wire->protected_no_fault = protection.protectedNoFault;
    wire->max_nesting = nesting.maxCommandBufferNestingLevel;
    // A driver without timelines may say 0.
    uint64_t difference = timelines.maxTimelineSemaphoreValueDifference;
    wire->max_timeline_difference = difference ? difference : UINT64_MAX;
}

// Counts the feature structures in the chain, and copies as many as `span` has room for.
static size_t visit_features(Source source, WireSpan span) {
    size_t found = 0;
    for (Walk walk = {.next = source.info->pNext, .budget = DEVICE_CHAIN_LINKS}; walk_on(&walk);) {
        const VkBaseInStructure *link = walk.link;
        uint32_t count = feature_count(walk.type);
        if (!readable_count(link + 1, count, sizeof(VkBool32)) || found++ >= span.count)
            continue;
        WireFeatureBlock block = {walk.type,
                                  payload_add(source.payload, link + 1, count, sizeof(VkBool32))};
        payload_put(source.payload, span, found - 1, &block, sizeof block);
    }
    return found;
}

WireDevice capture_device_facts(Payload *payload, const Instance *instance,
                                VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info) {
    Source source = {payload, instance, physical_device, info};
    WireDevice wire = {.instance = instance->id,
                       .api_version = instance->api_version,
                       .queue_count = queues_requested(info, VK_QUEUE_FAMILY_IGNORED)};
    if (os_readable(info->pEnabledFeatures, sizeof *info->pEnabledFeatures))
        wire.core_features =
            payload_add(payload, info->pEnabledFeatures,
                        sizeof *info->pEnabledFeatures / sizeof(VkBool32), sizeof(VkBool32));
    wire.features =
        payload_reserve(payload, visit_features(source, (WireSpan){0}), sizeof(WireFeatureBlock));
    visit_features(source, wire.features);
    wire.extensions =
        payload_add_strings(payload, info->ppEnabledExtensionNames,
                            readable_count((const void *)info->ppEnabledExtensionNames,
                                           info->enabledExtensionCount, sizeof(char *)));
    wire.families = capture_families(source);
    capture_limits(source, &wire);
    return wire;
}
