#include "puppet.h"
#include <stdlib.h>
#include <string.h>

enum {
    LINK_BYTES = 128, // more than any structure that a script chains
    ENGINE_ROOM = 512 // more than the layer checks
};

static void fill_engines(ProcessingEngineCreateInfo *info) {
    List names = split(text("engines", "default"));
    ProcessingEngine *engines = scratch(ENGINE_ROOM * sizeof *engines);
    for (uint32_t i = 0; i < names.count; i++) {
        uint64_t engine = evaluate(names.items[i]);
        engines[i] = (ProcessingEngine){(uint32_t)engine, (VkBool32)(engine >> 32)};
    }
    info->processingEngineCount = number32("engineCount", names.count);
    info->pProcessingEngines = pointer("pEngines", engines);
}

Formats formats(const char *otherwise) {
    List names = split(text("formats", otherwise));
    Formats list = {names.count, scratch(names.count * sizeof(VkFormat))};
    for (uint32_t i = 0; i < names.count; i++)
        list.items[i] = (VkFormat)evaluate(names.items[i]);
    return list;
}

static void fill_rendering(VkCommandBufferInheritanceRenderingInfo *info) {
    Formats colours = formats(NULL);
    info->flags = number32("renderingFlags", 0);
    info->viewMask = number32("viewMask", 0);
    info->depthAttachmentFormat = number32("depthFormat", VK_FORMAT_UNDEFINED);
    info->colorAttachmentCount = colours.count;
    info->pColorAttachmentFormats = colours.count ? colours.items : NULL;
    info->rasterizationSamples = number32("samples", VK_SAMPLE_COUNT_1_BIT);
}

static VkBaseOutStructure *make_link(const char *name) {
    VkBaseOutStructure *link = scratch(LINK_BYTES);
    link->sType = (VkStructureType)evaluate(name);
    if (link->sType == VK_STRUCTURE_TYPE_DEVICE_GROUP_COMMAND_BUFFER_BEGIN_INFO)
        ((VkDeviceGroupCommandBufferBeginInfo *)link)->deviceMask = 1;
    if (link->sType == VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO)
        fill_rendering((VkCommandBufferInheritanceRenderingInfo *)link);
    // The name is the fifth member of either structure for exporting to Windows.
    if (flag("named"))
        ((const void **)link)[4] = u"shared";
    if (link->sType == STYPE_PROCESSING_ENGINE_CREATE_INFO) {
        fill_engines((ProcessingEngineCreateInfo *)link);
        link->sType = (VkStructureType)number("enginesType", link->sType);
    }
    return link;
}

const void *chain(const char *key) {
    List names = split(text(key, text("engines", NULL) ? "engines" : NULL));
    VkBaseOutStructure head = {0};
    VkBaseOutStructure *last = &head;
    for (uint32_t i = 0; i < names.count; i++) {
        if (strcmp(names.items[i], "garbage") == 0)
            last->pNext = garbage();
        else if (strcmp(names.items[i], "cycle") == 0)
            last->pNext = head.pNext;
        else
            last = last->pNext = make_link(names.items[i]);
    }
    return head.pNext;
}

static void *host_allocate(void *user, size_t size, size_t alignment,
                           VkSystemAllocationScope scope) {
    return alignment <= _Alignof(max_align_t) ? malloc(size) : NULL;
}

static void *host_reallocate(void *user, void *old, size_t size, size_t alignment,
                             VkSystemAllocationScope scope) {
    return realloc(old, size);
}

static void host_free(void *user, void *memory) {
    free(memory);
}

static void host_notice(void *user, size_t size, VkInternalAllocationType type,
                        VkSystemAllocationScope scope) {}

const VkAllocationCallbacks host_allocator = {NULL,      host_allocate, host_reallocate,
                                              host_free, host_notice,   host_notice};

const VkAllocationCallbacks *allocator(void) {
    const char *choice = text("allocator", NULL);
    if (!choice)
        return NULL;
    if (strcmp(choice, "host") != 0)
        return pointer("allocator", NULL);
    VkAllocationCallbacks *callbacks = scratch(sizeof *callbacks);
    *callbacks = host_allocator;
    if (flag("no-allocation"))
        callbacks->pfnAllocation = NULL;
    if (flag("no-reallocation"))
        callbacks->pfnReallocation = NULL;
    if (flag("no-free"))
        callbacks->pfnFree = NULL;
    if (flag("no-internal-allocation"))
        callbacks->pfnInternalAllocation = NULL;
    if (flag("no-internal-free"))
        callbacks->pfnInternalFree = NULL;
    return callbacks;
}

Semaphores semaphores(const char *items) {
    List names = split(items);
    Semaphores list = {.count = names.count, .values = scratch(names.count * sizeof(uint64_t))};
    for (uint32_t i = 0; i < names.count; i++) {
        const char *value = cut(names.items[i], ':', NULL);
        if (value) {
            list.values[i] = evaluate(value);
            list.has_values = true;
        }
    }
    list.handles = (VkSemaphore *)handles_of(names);
    return list;
}
