// Fences, semaphores and events, as the host sees them.
#include "puppet.h"
#include <fcntl.h>
#include <unistd.h>

static VkResult create_fences(void) {
    List names = split(operand());
    Object *device = device_of(NULL);
    VkFenceCreateInfo info = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, chain("chain"),
                              flag("signaled") ? VK_FENCE_CREATE_SIGNALED_BIT : 0};
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < names.count; i++) {
        VkFence fence = NULL;
        result = ON_DEVICE(device, vkCreateFence)(device->handle, pointer("info", &info), NULL,
                                                  pointer("out", (void *)&fence));
        object_add(names.items[i], VK_OBJECT_TYPE_FENCE, fence, device);
    }
    return result;
}

static VkResult create_semaphores(void) {
    List names = split(operand());
    Object *device = device_of(NULL);
    VkExportSemaphoreCreateInfo exported = {VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO,
                                            chain("chain"), number32("exportable", 0)};
    VkSemaphoreTypeCreateInfo timeline = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                          exported.handleTypes ? &exported : exported.pNext,
                                          VK_SEMAPHORE_TYPE_TIMELINE, number("timeline", 0)};
    VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
                                  text("timeline", NULL) ? &timeline : timeline.pNext, 0};
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < names.count; i++) {
        VkSemaphore semaphore = NULL;
        result = ON_DEVICE(device, vkCreateSemaphore)(device->handle, pointer("info", &info), NULL,
                                                      pointer("out", (void *)&semaphore));
        object_add(names.items[i], VK_OBJECT_TYPE_SEMAPHORE, semaphore, device);
    }
    return result;
}

static VkResult create_event(void) {
    Object *device = device_of(NULL);
    VkEventCreateInfo info = {.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
    VkEvent event = NULL;
    VkResult result = ON_DEVICE(device, vkCreateEvent)(device->handle, pointer("info", &info), NULL,
                                                       pointer("out", (void *)&event));
    object_add(operand(), VK_OBJECT_TYPE_EVENT, event, device);
    return result;
}

// The layer makes a wait with no timeout in slices, and would take a scripted one for a slice's
// end.
static uint64_t fence_timeout(void) {
    return (VkResult)number("returns", 0) == VK_TIMEOUT ? 1000 : UINT64_MAX;
}

static VkResult wait_for_fences(void) {
    List names = split(operand());
    Object *device = device_of(object_named(names.items[0]));
    return ON_DEVICE(device, vkWaitForFences)(device->handle, number32("count", names.count),
                                              pointer("array", (void *)handles_of(names)),
                                              !flag("any"), fence_timeout());
}

static VkResult reset_fences(void) {
    List names = split(operand());
    Object *device = device_of(object_named(names.items[0]));
    return ON_DEVICE(device, vkResetFences)(device->handle, number32("count", names.count),
                                            pointer("array", (void *)handles_of(names)));
}

static VkResult wait_for_values(void) {
    Semaphores list = semaphores(operand());
    Object *device = device_of(NULL);
    VkSemaphoreWaitInfo info = {
        VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,       NULL,
        flag("any") ? VK_SEMAPHORE_WAIT_ANY_BIT : 0, number32("count", list.count),
        pointer("array", (void *)list.handles),      pointer("values", list.values)};
    return ON_DEVICE(device, vkWaitSemaphores)(device->handle, pointer("info", &info), UINT64_MAX);
}

static VkResult signal_value(void) {
    Semaphores list = semaphores(operand());
    Object *device = device_of(NULL);
    VkSemaphoreSignalInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, list.handles[0],
                                  list.values[0]};
    return ON_DEVICE(device, vkSignalSemaphore)(device->handle, pointer("info", &info));
}

static VkResult poll_object(void) {
    Object *object = object_named(operand());
    Object *device = device_of(object);
    if (object->type == VK_OBJECT_TYPE_FENCE)
        return ON_DEVICE(device, vkGetFenceStatus)(device->handle, object->handle);
    if (object->type == VK_OBJECT_TYPE_EVENT)
        return ON_DEVICE(device, vkGetEventStatus)(device->handle, object->handle);
    uint64_t value = 0;
    return ON_DEVICE(device, vkGetSemaphoreCounterValue)(device->handle, object->handle,
                                                         pointer("out", &value));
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

static VkExternalFenceHandleTypeFlagBits fence_handle_type(void) {
    return flag("sync-fd") ? VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT
                           : VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT;
}

static VkExternalSemaphoreHandleTypeFlagBits semaphore_handle_type(void) {
    return flag("sync-fd") ? VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT
                           : VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT;
}

// Vulkan's header for these needs Windows's. Each has one shape for fences and for semaphores.
typedef struct Win32Export {
    VkStructureType sType;
    const void *pNext;
    void *object;
    VkFlags handleType;
} Win32Export;

typedef struct Win32Import {
    VkStructureType sType;
    const void *pNext;
    void *object;
    VkFlags flags, handleType;
    void *handle;
    const void *name;
} Win32Import;

static VkResult export_win32(const Object *object) {
    bool is_fence = object->type == VK_OBJECT_TYPE_FENCE;
    Win32Export info = {is_fence ? VK_STRUCTURE_TYPE_FENCE_GET_WIN32_HANDLE_INFO_KHR
                                 : VK_STRUCTURE_TYPE_SEMAPHORE_GET_WIN32_HANDLE_INFO_KHR,
                        NULL, object->handle, VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_WIN32_BIT};
    void *handle = NULL;
    PFN_vkVoidFunction function = device_function(
        object->parent, is_fence ? "vkGetFenceWin32HandleKHR" : "vkGetSemaphoreWin32HandleKHR");
    return ((VkResult(*)(VkDevice, const void *, void *))function)(
        object->parent->handle, pointer("info", &info), pointer("out", (void *)&handle));
}

static VkResult import_win32(const Object *object) {
    bool is_fence = object->type == VK_OBJECT_TYPE_FENCE;
    Win32Import info = {.sType = is_fence
                                     ? VK_STRUCTURE_TYPE_IMPORT_FENCE_WIN32_HANDLE_INFO_KHR
                                     : VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_WIN32_HANDLE_INFO_KHR,
                        .object = object->handle,
                        .flags = flag("temporary") ? VK_FENCE_IMPORT_TEMPORARY_BIT : 0,
                        .handleType = VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_WIN32_BIT,
                        .name = u"shared"};
    PFN_vkVoidFunction function =
        device_function(object->parent, is_fence ? "vkImportFenceWin32HandleKHR"
                                                 : "vkImportSemaphoreWin32HandleKHR");
    return ((VkResult(*)(VkDevice, const void *))function)(object->parent->handle,
                                                           pointer("info", &info));
}

static VkResult export_payload(void) {
    Object *object = object_named(operand());
    if (flag("win32"))
        return export_win32(object);
    Object *device = object->parent;
    VkFenceGetFdInfoKHR fence = {VK_STRUCTURE_TYPE_FENCE_GET_FD_INFO_KHR, NULL, object->handle,
                                 fence_handle_type()};
    VkSemaphoreGetFdInfoKHR semaphore = {VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR, NULL,
                                         object->handle, semaphore_handle_type()};
    int fd = -1;
    int *out = pointer("out", &fd);
    VkResult result =
        object->type == VK_OBJECT_TYPE_FENCE
            ? ON_DEVICE(device, vkGetFenceFdKHR)(device->handle, pointer("info", &fence), out)
            : ON_DEVICE(device, vkGetSemaphoreFdKHR)(device->handle, pointer("info", &semaphore),
                                                     out);
    if (fd >= 0)
        close(fd);
    return result;
}

static VkResult import_payload(void) {
    Object *object = object_named(operand());
    if (flag("win32"))
        return import_win32(object);
    Object *device = object->parent;
    int fd = text("info", NULL) ? -1 : open("/dev/null", O_RDONLY);
    bool temporary = flag("temporary");
    VkImportFenceFdInfoKHR fence = {VK_STRUCTURE_TYPE_IMPORT_FENCE_FD_INFO_KHR,
                                    NULL,
                                    object->handle,
                                    temporary ? VK_FENCE_IMPORT_TEMPORARY_BIT : 0,
                                    fence_handle_type(),
                                    fd};
    VkImportSemaphoreFdInfoKHR semaphore = {VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR,
                                            NULL,
                                            object->handle,
                                            temporary ? VK_SEMAPHORE_IMPORT_TEMPORARY_BIT : 0,
                                            semaphore_handle_type(),
                                            fd};
    VkResult result =
        object->type == VK_OBJECT_TYPE_FENCE
            ? ON_DEVICE(device, vkImportFenceFdKHR)(device->handle, pointer("info", &fence))
            : ON_DEVICE(device, vkImportSemaphoreFdKHR)(device->handle,
                                                        pointer("info", &semaphore));
    // Only a successful import takes the descriptor.
    if (result != VK_SUCCESS && fd >= 0)
        close(fd);
    return result;
}

const Verb sync_verbs[] = {
    {"fence", create_fences},      {"semaphore", create_semaphores},
    {"event", create_event},       {"wait", wait_for_fences},
    {"reset-fence", reset_fences}, {"wait-value", wait_for_values},
    {"signal", signal_value},      {"poll", poll_object},
    {"idle", wait_idle},           {"set-event", set_event},
    {"reset-event", reset_event},  {"export", export_payload},
    {"import", import_payload},    {0},
};
