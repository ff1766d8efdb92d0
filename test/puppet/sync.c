// Fences, semaphores and events, as the host sees them.
#include "puppet.h"
#include <fcntl.h>
#include <unistd.h>

static VkResult create_fences(void) {
    List names = split(operand());
    Object *device = device_of(NULL);
    VkFenceCreateInfo info = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, NULL,
                              flag("signaled") ? VK_FENCE_CREATE_SIGNALED_BIT : 0};
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < names.count; i++) {
        VkFence fence = NULL;
        result = ON_DEVICE(device, vkCreateFence)(device->handle, &info, NULL, &fence);
        object_add(names.items[i], VK_OBJECT_TYPE_FENCE, fence, device);
    }
    return result;
}

static VkResult create_semaphores(void) {
    List names = split(operand());
    Object *device = device_of(NULL);
    VkExportSemaphoreCreateInfo exported = {VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO, NULL,
                                            number32("exportable", 0)};
    VkSemaphoreTypeCreateInfo timeline = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                          exported.handleTypes ? &exported : NULL,
                                          VK_SEMAPHORE_TYPE_TIMELINE, number("timeline", 0)};
    VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
                                  text("timeline", NULL) ? &timeline : timeline.pNext, 0};
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < names.count; i++) {
        VkSemaphore semaphore = NULL;
        result = ON_DEVICE(device, vkCreateSemaphore)(device->handle, &info, NULL, &semaphore);
        object_add(names.items[i], VK_OBJECT_TYPE_SEMAPHORE, semaphore, device);
    }
    return result;
}

static VkResult create_event(void) {
    Object *device = device_of(NULL);
    VkEventCreateInfo info = {.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
    VkEvent event = NULL;
    VkResult result = ON_DEVICE(device, vkCreateEvent)(device->handle, &info, NULL, &event);
    object_add(operand(), VK_OBJECT_TYPE_EVENT, event, device);
    return result;
}

static VkResult wait_for_fences(void) {
    List names = split(operand());
    Object *device = device_of(object_named(names.items[0]));
    return ON_DEVICE(device, vkWaitForFences)(
        device->handle, names.count, (VkFence *)handles_of(names), !flag("any"), UINT64_MAX);
}

static VkResult reset_fences(void) {
    List names = split(operand());
    Object *device = device_of(object_named(names.items[0]));
    return ON_DEVICE(device, vkResetFences)(device->handle, names.count,
                                            (VkFence *)handles_of(names));
}

static VkResult wait_for_values(void) {
    Semaphores list = semaphores(operand());
    Object *device = device_of(NULL);
    VkSemaphoreWaitInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
                                NULL,
                                flag("any") ? VK_SEMAPHORE_WAIT_ANY_BIT : 0,
                                list.count,
                                list.handles,
                                list.values};
    return ON_DEVICE(device, vkWaitSemaphores)(device->handle, &info, UINT64_MAX);
}

static VkResult signal_value(void) {
    Semaphores list = semaphores(operand());
    Object *device = device_of(NULL);
    VkSemaphoreSignalInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, list.handles[0],
                                  list.values[0]};
    return ON_DEVICE(device, vkSignalSemaphore)(device->handle, &info);
}

static VkResult poll_object(void) {
    Object *object = object_named(operand());
    Object *device = device_of(object);
    if (object->type == VK_OBJECT_TYPE_FENCE)
        return ON_DEVICE(device, vkGetFenceStatus)(device->handle, object->handle);
    if (object->type == VK_OBJECT_TYPE_EVENT)
        return ON_DEVICE(device, vkGetEventStatus)(device->handle, object->handle);
    uint64_t value = 0;
    return ON_DEVICE(device, vkGetSemaphoreCounterValue)(device->handle, object->handle, &value);
}

static VkResult wait_idle(void) {
    Object *object = object_named(operand());
    if (object->type == VK_OBJECT_TYPE_QUEUE)
        return ON_DEVICE(object->parent, vkQueueWaitIdle)(object->handle);
    return ON_DEVICE(object, vkDeviceWaitIdle)(object->handle);
}

static VkResult set_event(void) {
    Object *event = object_named(operand());
    return ON_DEVICE(event->parent, vkSetEvent)(event->parent->handle, event->handle);
}

static VkResult reset_event(void) {
    Object *event = object_named(operand());
    return ON_DEVICE(event->parent, vkResetEvent)(event->parent->handle, event->handle);
}

static VkResult export_fd(void) {
    Object *object = object_named(operand());
    Object *device = object->parent;
    VkFenceGetFdInfoKHR fence = {VK_STRUCTURE_TYPE_FENCE_GET_FD_INFO_KHR, NULL, object->handle,
                                 VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT};
    VkSemaphoreGetFdInfoKHR semaphore = {VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR, NULL,
                                         object->handle,
                                         VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT};
    int fd = -1;
    VkResult result = object->type == VK_OBJECT_TYPE_FENCE
                          ? ON_DEVICE(device, vkGetFenceFdKHR)(device->handle, &fence, &fd)
                          : ON_DEVICE(device, vkGetSemaphoreFdKHR)(device->handle, &semaphore, &fd);
    if (fd >= 0)
        close(fd);
    return result;
}

static VkResult import_fd(void) {
    Object *object = object_named(operand());
    Object *device = object->parent;
    int fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
    VkImportFenceFdInfoKHR fence = {
        VK_STRUCTURE_TYPE_IMPORT_FENCE_FD_INFO_KHR,  NULL, object->handle, 0,
        VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT, fd};
    VkImportSemaphoreFdInfoKHR semaphore = {
        VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR,  NULL, object->handle, 0,
        VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT, fd};
    if (object->type == VK_OBJECT_TYPE_FENCE)
        return ON_DEVICE(device, vkImportFenceFdKHR)(device->handle, &fence);
    return ON_DEVICE(device, vkImportSemaphoreFdKHR)(device->handle, &semaphore);
}

const Verb sync_verbs[] = {
    {"fence", create_fences},      {"semaphore", create_semaphores},
    {"event", create_event},       {"wait", wait_for_fences},
    {"reset-fence", reset_fences}, {"wait-value", wait_for_values},
    {"signal", signal_value},      {"poll", poll_object},
    {"idle", wait_idle},           {"set-event", set_event},
    {"reset-event", reset_event},  {"export", export_fd},
    {"import", import_fd},         {0},
};
