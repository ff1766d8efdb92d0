// Instances and devices: where a handle's calls go next.
#pragma once

#include "clearance/handle_map.h"
#include "vulkan_extras.h"
#include "wire.h"

#include <stdbool.h>

#define LAYER_NAME "VK_LAYER_VKPOOL_validation"
#define BITS(handle) ((uint64_t)(uintptr_t)(handle))

typedef struct Instance {
    Entry entry; // Keyed by the loader's dispatch pointer.
    uint32_t id;
    uint32_t generation; // Of the channel that knows this instance.
    uint32_t api_version;
    bool has_properties2_extension;
    atomic_bool configured; // The checker has read the settings.
    atomic_bool full_stacks;
    atomic_bool destroying;
    VkInstance handle;
    struct Messenger *messengers;

    PFN_vkGetInstanceProcAddr get_proc_addr;
    PFN_GetPhysicalDeviceProcAddr get_physical_device_proc_addr;
    PFN_vkDestroyInstance destroy;
    PFN_vkEnumerateDeviceExtensionProperties enumerate_extensions;
    PFN_vkGetPhysicalDeviceProperties get_properties;
    PFN_vkGetPhysicalDeviceProperties2 get_properties2;
    PFN_vkGetPhysicalDeviceQueueFamilyProperties get_families;
    GetDataGraphProperties get_data_graph_properties;
    GetProcessingEngineProperties get_engine_properties;
    PFN_vkGetPhysicalDeviceToolProperties get_tools, get_tools_ext;
    PFN_vkCreateDebugUtilsMessengerEXT create_messenger;
    PFN_vkDestroyDebugUtilsMessengerEXT destroy_messenger;
    PFN_vkCreateDebugReportCallbackEXT create_report_callback;
    PFN_vkDestroyDebugReportCallbackEXT destroy_report_callback;
    // VK_EXT_debug_utils is an instance extension, so its device commands may be found only here.
    PFN_vkVoidFunction debug_utils[COMMAND_COUNT];
} Instance;

typedef struct Device {
    Entry entry; // Keyed by the loader's dispatch pointer.
    uint32_t id;
    Instance *instance;
    PFN_vkGetDeviceProcAddr get_proc_addr;
    PFN_vkVoidFunction next[COMMAND_COUNT];
} Device;

// The next layer's version of a device command.
#define NEXT(device, name) ((PFN_##name)(device)->next[COMMAND_##name])

extern HandleMap instances, devices;

// Call these without the lock. They take any dispatchable handle below the instance or device.
Instance *instance_of(const void *handle);
Device *device_of(const void *handle);
// For a handle that may have been freed. Failing its own device, sets `*guessed` and gives any.
Device *device_of_stale(const void *handle, bool *guessed);

// These need the lock. The new object is zero but for its key and id.
Instance *instance_add(VkInstance handle);
Device *device_add(VkDevice handle);
