// The calls that the loader's contract makes special, and entry.c hands to it by name.
#pragma once

#include "intercept/call.h"

typedef struct InstanceHook {
    const char *name; // NULL ends a list.
    PFN_vkVoidFunction function;
} InstanceHook;

extern const InstanceHook messenger_hooks[], tool_hooks[];

VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                         VkInstance *handle);
void destroy_instance(VkInstance handle, const VkAllocationCallbacks *allocator);
VkResult create_device(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info,
                       const VkAllocationCallbacks *allocator, VkDevice *handle);

// Call these without the lock.
WireInstance capture_setting_sources(Payload *payload, const void *instance_chain);
bool may_have_settings(const WireInstance *sources);
WireDevice capture_device_facts(Payload *payload, const Instance *instance,
                                VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info);

// The loader's link to the next layer, in the chain of an instance's or a device's create info.
static inline void *find_layer_link(const void *chain, VkStructureType type) {
    // The loader's two kinds of node begin alike.
    const VkLayerInstanceCreateInfo *node = chain;
    while (node && (node->sType != type || node->function != VK_LAYER_LINK_INFO))
        node = node->pNext;
    return (void *)node;
}
