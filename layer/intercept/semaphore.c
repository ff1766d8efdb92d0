// Semaphores and events. No rule judges these calls: the checker is only told.
#include "capture/capture.h"
#include "intercept/call.h"
#include "intercept/hooks.h"

static VkResult create_semaphore(VkDevice handle, const VkSemaphoreCreateInfo *info,
                                 const VkAllocationCallbacks *allocator, VkSemaphore *semaphore) {
    Device *device = device_of(handle);
    VkResult result = NEXT(device, vkCreateSemaphore)(handle, info, allocator, semaphore);
    if (result != VK_SUCCESS)
        return result;
    VkSemaphoreTypeCreateInfo type;
    VkExportSemaphoreCreateInfo export;
    capture_find_link(info->pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, &type,
                      sizeof type);
    capture_find_link(info->pNext, VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO, &export,
                      sizeof export);
    WireCreateSemaphore body = {BITS(*semaphore), type.initialValue,
                                type.semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE,
                                export.handleTypes};
    Call call;
    call_start(&call, device, COMMAND_vkCreateSemaphore, 0, KIND_CREATE_SEMAPHORE, &body,
               sizeof body);
    call_send(&call);
    return result;
}

static WireObject semaphore_object(VkSemaphore semaphore, uint64_t value) {
    return (WireObject){BITS(semaphore), value, VK_OBJECT_TYPE_SEMAPHORE};
}

static void destroy_semaphore(VkDevice handle, VkSemaphore semaphore,
                              const VkAllocationCallbacks *allocator) {
    Device *device = device_of(handle);
    call_send_object(device, COMMAND_vkDestroySemaphore, KIND_DESTROY_OBJECT,
                     semaphore_object(semaphore, 0));
    NEXT(device, vkDestroySemaphore)(handle, semaphore, allocator);
}

static VkResult signal_as(Command command, VkDevice handle, const VkSemaphoreSignalInfo *info) {
    Device *device = device_of(handle);
    call_send_object(device, command, KIND_SIGNAL_SEMAPHORE,
                     semaphore_object(info->semaphore, info->value));
    VkResult result = ((PFN_vkSignalSemaphore)device->next[command])(handle, info);
    // The checker now has a wrong value, so it had better not rely on this semaphore at all.
    if (result != VK_SUCCESS)
        call_send_object(device, command, KIND_SHARE, semaphore_object(info->semaphore, 0));
    return result;
}

static VkResult signal_semaphore(VkDevice handle, const VkSemaphoreSignalInfo *info) {
    return signal_as(COMMAND_vkSignalSemaphore, handle, info);
}

static VkResult signal_semaphore_khr(VkDevice handle, const VkSemaphoreSignalInfo *info) {
    return signal_as(COMMAND_vkSignalSemaphoreKHR, handle, info);
}

static VkResult export_semaphore(VkDevice handle, const VkSemaphoreGetFdInfoKHR *info,
                                 int *descriptor) {
    Device *device = device_of(handle);
    VkResult result = NEXT(device, vkGetSemaphoreFdKHR)(handle, info, descriptor);
    if (result == VK_SUCCESS)
        call_send_object(device, COMMAND_vkGetSemaphoreFdKHR, KIND_SHARE,
                         semaphore_object(info->semaphore, info->handleType));
    return result;
}

static VkResult import_semaphore(VkDevice handle, const VkImportSemaphoreFdInfoKHR *info) {
    Device *device = device_of(handle);
    VkResult result = NEXT(device, vkImportSemaphoreFdKHR)(handle, info);
    if (result == VK_SUCCESS)
        call_send_object(device, COMMAND_vkImportSemaphoreFdKHR, KIND_SHARE,
                         semaphore_object(info->semaphore, info->handleType));
    return result;
}

static WireObject event_object(VkEvent event, bool set) {
    return (WireObject){BITS(event), set, VK_OBJECT_TYPE_EVENT};
}

static VkResult set_event(VkDevice handle, VkEvent event) {
    Device *device = device_of(handle);
    call_send_object(device, COMMAND_vkSetEvent, KIND_HOST_EVENT, event_object(event, true));
    return NEXT(device, vkSetEvent)(handle, event);
}

static VkResult reset_event(VkDevice handle, VkEvent event) {
    Device *device = device_of(handle);
    call_send_object(device, COMMAND_vkResetEvent, KIND_HOST_EVENT, event_object(event, false));
    return NEXT(device, vkResetEvent)(handle, event);
}

static void destroy_event(VkDevice handle, VkEvent event, const VkAllocationCallbacks *allocator) {
    Device *device = device_of(handle);
    call_send_object(device, COMMAND_vkDestroyEvent, KIND_DESTROY_OBJECT,
                     event_object(event, false));
    NEXT(device, vkDestroyEvent)(handle, event, allocator);
}

const Hook semaphore_hooks[] = {
    HOOK(vkCreateSemaphore, create_semaphore),
    HOOK(vkDestroySemaphore, destroy_semaphore),
    HOOK(vkSignalSemaphore, signal_semaphore),
    HOOK(vkSignalSemaphoreKHR, signal_semaphore_khr),
    HOOK(vkGetSemaphoreFdKHR, export_semaphore),
    HOOK(vkImportSemaphoreFdKHR, import_semaphore),
    HOOK(vkSetEvent, set_event),
    HOOK(vkResetEvent, reset_event),
    HOOK(vkDestroyEvent, destroy_event),
    {0},
};
