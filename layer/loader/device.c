#include "cache/precomputed.h"
#include "capture/sites.h"
#include "loader/loader.h"

static bool fits_precomputed(const Payload *payload, WireSpan families) {
    const WireFamily *first = COPIED(payload, families, WireFamily);
    return families.count && first->queue_count && !first->engines.count &&
           (first->flags | precomputed_family_may_have) == precomputed_family_flags;
}

static void announce(Device *device, uintptr_t caller, VkPhysicalDevice physical_device,
                     const VkDeviceCreateInfo *info) {
    WireDevice body = {0};
    Record record;
    record_start(&record, KIND_DEVICE, COMMAND_vkCreateDevice, device->id, &body, sizeof body);
    record.header.site = site_find(caller, NULL);
    record_add_stack(&record);
    body = capture_device_facts(&record.payload, device->instance, physical_device, info);
    body.handle = device->entry.handle;
    device->max_timeline_difference = body.max_timeline_difference;
    device->fits_precomputed = fits_precomputed(&record.payload, body.families);
    record_send(&record, device->instance);
}

VkResult create_device(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info,
                       const VkAllocationCallbacks *allocator, VkDevice *handle) {
    VkLayerDeviceCreateInfo *node =
        find_layer_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    Instance *instance = instance_of(physical_device);
    if (!node || !instance)
        return VK_ERROR_INITIALIZATION_FAILED;
    VkLayerDeviceLink link = *node->u.pLayerInfo;
    node->u.pLayerInfo = link.pNext;
    PFN_vkCreateDevice next =
        (PFN_vkCreateDevice)link.pfnNextGetInstanceProcAddr(instance->handle, "vkCreateDevice");
    VkResult result = next(physical_device, info, allocator, handle);
    if (result != VK_SUCCESS)
        return result;

    os_lock();
    Device *device = device_add(*handle);
    os_unlock();
    if (!device) {
        ((PFN_vkDestroyDevice)link.pfnNextGetDeviceProcAddr(*handle, "vkDestroyDevice"))(*handle,
                                                                                         allocator);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    device->instance = instance;
    device->get_proc_addr = link.pfnNextGetDeviceProcAddr;
    for (int command = 0; command < COMMAND_COUNT; command++) {
        // The few without an entry are no device's, and a layer below warns when asked for them.
        if (!commands[command].entry)
            continue;
        PFN_vkVoidFunction function = device->get_proc_addr(*handle, commands[command].name);
        device->next[command] = function ? function : instance->debug_utils[command];
    }
    announce(device, CALLER, physical_device, info);
    return VK_SUCCESS;
}
