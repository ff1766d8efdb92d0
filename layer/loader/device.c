#include "capture/sites.h"
#include "intercept/call.h"
#include "intercept/hooks.h"
#include "loader/device_facts.h"
#include "os/os.h"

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
        PFN_vkVoidFunction function = device->get_proc_addr(*handle, command_names[command]);
        device->next[command] = function ? function : instance->debug_utils[command];
    }

    WireDevice body = {0};
    Call call;
    call_start(&call, device, COMMAND_vkCreateDevice, CALLER, KIND_DEVICE, &body, sizeof body);
    body = capture_device_facts(&call.record.payload, instance, physical_device, info);
    body.handle = BITS(*handle);
    call_send(&call);
    return VK_SUCCESS;
}

static void destroy_device(VkDevice handle, const VkAllocationCallbacks *allocator) {
    if (!handle)
        return;
    Device *device = device_of(handle);
    PFN_vkDestroyDevice next = NEXT(device, vkDestroyDevice);
    Call call;
    call_start(&call, device, COMMAND_vkDestroyDevice, CALLER, KIND_DESTROY_DEVICE, NULL, 0);
    os_lock();
    // It cannot be refused: the loader forgets the device regardless.
    if (!call_decide(&call))
        call_commit(&call);
    mirror_remove_device(device);
    os_unlock();
    call_finish(&call);
    next(handle, allocator);
}

static void note_queue(Device *device, Command command, VkQueue queue, WireQueue body) {
    body.handle = BITS(queue);
    Call call;
    call_start(&call, device, command, 0, KIND_QUEUE, &body, sizeof body);
    os_lock();
    if (queue && !map_peek(&queues, 0, body.handle) && queue_add(device, queue))
        call_tell(&call);
    os_unlock();
    call_finish(&call);
}

static void get_queue(VkDevice handle, uint32_t family, uint32_t index, VkQueue *queue) {
    Device *device = device_of(handle);
    NEXT(device, vkGetDeviceQueue)(handle, family, index, queue);
    note_queue(device, COMMAND_vkGetDeviceQueue, *queue,
               (WireQueue){.family = family, .index = index});
}

static void get_queue2(VkDevice handle, const VkDeviceQueueInfo2 *info, VkQueue *queue) {
    Device *device = device_of(handle);
    NEXT(device, vkGetDeviceQueue2)(handle, info, queue);
    note_queue(device, COMMAND_vkGetDeviceQueue2, *queue,
               (WireQueue){.family = info->queueFamilyIndex,
                           .index = info->queueIndex,
                           .flags = info->flags});
}

const Hook device_hooks[] = {
    HOOK(vkDestroyDevice, destroy_device),
    HOOK(vkGetDeviceQueue, get_queue),
    HOOK(vkGetDeviceQueue2, get_queue2),
    {0},
};
