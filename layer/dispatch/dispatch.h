// Instances and devices: where a handle's calls go next.
#pragma once

#include "shadow/marks.h"
#include "vulkan_extras.h"
#include "wire.h"

#include <stdbool.h>

#define LAYER_NAME "VK_LAYER_VKPOOL_validation"
#define BITS(handle) ((uint64_t)(uintptr_t)(handle))

typedef VkResult (*GetDataGraphProperties)(VkPhysicalDevice, uint32_t, uint32_t *, void *);
typedef void (*GetProcessingEngineProperties)(VkPhysicalDevice, const void *, void *);

typedef struct Instance {
    Entry entry; // Keyed by the loader's dispatch pointer.
    uint32_t id;
    uint32_t generation; // Of the channel that knows this instance.
    uint32_t api_version;
    bool has_properties2_extension;
    atomic_bool configured;       // The checker has read the settings, or there are none.
    atomic_bool fits_precomputed; // Its settings change no verdict and no state.
    atomic_bool full_stacks, hunts_races;
    bool creation_stacks;
    atomic_bool destroying;
    VkInstance handle;
    struct Messenger *messengers;
    struct Listener *listener;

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
    Entry entry;
    uint32_t id;
    uint64_t dispatch_key; // The loader gives the device's queues and buffers the same.
    Instance *instance;
    Mark idler; // A vkDeviceWaitIdle, which uses all its queues.
    uint64_t max_timeline_difference;
    bool may_have_unpromised_waits;
    bool fits_precomputed;
    PFN_vkGetDeviceProcAddr get_proc_addr;
    PFN_vkVoidFunction next[COMMAND_COUNT];
} Device;

extern HandleMap instances, devices;

// Call these without the lock.

// For an instance or a physical device.
Instance *instance_of(const void *handle);
// For a dispatchable handle that the shim does not know, and which may be garbage. Failing its own
// device, sets `*guessed` and gives any.
Device *device_of_stranger(uint64_t handle, bool *guessed);

// These need the lock. A new object is zero but for its key and id.

Instance *instance_add(VkInstance handle);
// Also removes the devices that the program has leaked.
void instance_remove(Instance *instance);
Device *device_add(VkDevice handle);
// Whether the shim remembers a pool, fence, semaphore or other object of it.
bool device_has_objects(const Device *device);
// Also removes all that the shim remembers of its objects.
void device_remove(Device *device);
