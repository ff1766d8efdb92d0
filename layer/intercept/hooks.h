// The intercepted commands. Each file lists its own, and entry.c hands them to the loader.
#pragma once

#include "dispatch/dispatch.h"

typedef struct Hook {
    Command command;
    PFN_vkVoidFunction function; // NULL ends a list.
} Hook;

#define HOOK(name, function)                                                                       \
    { COMMAND_##name, (PFN_vkVoidFunction)(function) }

// Generated, for every vkCmd* command. A hook in any other list takes precedence.
extern const Hook forwarding_hooks[];
extern const Hook buffer_hooks[], debug_utils_hooks[], device_hooks[], fence_hooks[], pool_hooks[],
    recording_hooks[], semaphore_hooks[], submit_hooks[], swapchain_hooks[], wait_hooks[];

typedef struct InstanceHook {
    const char *name;
    PFN_vkVoidFunction function;
} InstanceHook;

extern const InstanceHook messenger_hooks[], tool_hooks[];

VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                         VkInstance *handle);
void destroy_instance(VkInstance handle, const VkAllocationCallbacks *allocator);
VkResult create_device(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info,
                       const VkAllocationCallbacks *allocator, VkDevice *handle);

// The loader's link to the next layer, in the chain of an instance's or a device's create info.
static inline void *find_layer_link(const void *chain, VkStructureType type) {
    // The loader's two kinds of node begin alike.
    const VkLayerInstanceCreateInfo *node = chain;
    while (node && (node->sType != type || node->function != VK_LAYER_LINK_INFO))
        node = node->pNext;
    return (void *)node;
}
