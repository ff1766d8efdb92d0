// Object names and labels, which come back to the program in findings.
#include "intercept/recording.h"

static void tell_name(const Device *device, Command command, WireName body, const char *name) {
    Call call;
    call_start(&call, device, command, 0, KIND_NAME, &body, sizeof body);
    body.name = payload_add_text(&call.record.payload, name, LIMIT_NAME_BYTES);
    call_send(&call);
}

static VkResult set_name(VkDevice handle, const VkDebugUtilsObjectNameInfoEXT *info) {
    Device *device = device_of(handle);
    tell_name(device, COMMAND_vkSetDebugUtilsObjectNameEXT,
              (WireName){.handle = info->objectHandle, .type = info->objectType},
              info->pObjectName);
    PFN_vkSetDebugUtilsObjectNameEXT next = NEXT(device, vkSetDebugUtilsObjectNameEXT);
    return next ? next(handle, info) : VK_SUCCESS;
}

// The two enumerations of object types agree on every object that the checker follows.
static VkResult set_marker_name(VkDevice handle, const VkDebugMarkerObjectNameInfoEXT *info) {
    Device *device = device_of(handle);
    tell_name(device, COMMAND_vkDebugMarkerSetObjectNameEXT,
              (WireName){.handle = info->object, .type = info->objectType}, info->pObjectName);
    PFN_vkDebugMarkerSetObjectNameEXT next = NEXT(device, vkDebugMarkerSetObjectNameEXT);
    return next ? next(handle, info) : VK_SUCCESS;
}

static void tell_label(const Device *device, Command command, WireLabel body,
                       const VkDebugUtilsLabelEXT *label) {
    Call call;
    call_start(&call, device, command, 0, KIND_LABEL, &body, sizeof body);
    if (label && os_readable(label, sizeof *label)) {
        body.name = payload_add_text(&call.record.payload, label->pLabelName, LIMIT_NAME_BYTES);
        body.color = payload_add(&call.record.payload, label->color, 4, sizeof(float));
    }
    call_send(&call);
}

static void label_queue(Command command, WireLabelAction action, VkQueue queue,
                        const VkDebugUtilsLabelEXT *label) {
    Device *device = device_of(queue);
    tell_label(device, command,
               (WireLabel){.handle = BITS(queue), .on_queue = true, .action = action}, label);
    if (device->next[command] && action == LABEL_ACTION_END)
        ((PFN_vkQueueEndDebugUtilsLabelEXT)device->next[command])(queue);
    else if (device->next[command])
        ((PFN_vkQueueBeginDebugUtilsLabelEXT)device->next[command])(queue, label);
}

static void begin_queue_label(VkQueue queue, const VkDebugUtilsLabelEXT *label) {
    label_queue(COMMAND_vkQueueBeginDebugUtilsLabelEXT, LABEL_ACTION_BEGIN, queue, label);
}

static void insert_queue_label(VkQueue queue, const VkDebugUtilsLabelEXT *label) {
    label_queue(COMMAND_vkQueueInsertDebugUtilsLabelEXT, LABEL_ACTION_INSERT, queue, label);
}

static void end_queue_label(VkQueue queue) {
    label_queue(COMMAND_vkQueueEndDebugUtilsLabelEXT, LABEL_ACTION_END, queue, NULL);
}

static void label_buffer(Command command, uintptr_t caller, WireLabelAction action,
                         VkCommandBuffer handle, const VkDebugUtilsLabelEXT *label) {
    Recording recording = recording_enter(handle, command, caller);
    if (recording.next) {
        tell_label(owner_of(handle).device, command,
                   (WireLabel){.handle = BITS(handle), .action = action}, label);
        if (action == LABEL_ACTION_END)
            ((PFN_vkCmdEndDebugUtilsLabelEXT)recording.next)(handle);
        else
            ((PFN_vkCmdBeginDebugUtilsLabelEXT)recording.next)(handle, label);
    }
    pool_release(recording.claimed);
}

static void begin_buffer_label(VkCommandBuffer handle, const VkDebugUtilsLabelEXT *label) {
    label_buffer(COMMAND_vkCmdBeginDebugUtilsLabelEXT, CALLER, LABEL_ACTION_BEGIN, handle, label);
}

static void insert_buffer_label(VkCommandBuffer handle, const VkDebugUtilsLabelEXT *label) {
    label_buffer(COMMAND_vkCmdInsertDebugUtilsLabelEXT, CALLER, LABEL_ACTION_INSERT, handle, label);
}

static void end_buffer_label(VkCommandBuffer handle) {
    label_buffer(COMMAND_vkCmdEndDebugUtilsLabelEXT, CALLER, LABEL_ACTION_END, handle, NULL);
}

const Hook debug_utils_hooks[] = {
    HOOK(vkSetDebugUtilsObjectNameEXT, set_name),
    HOOK(vkDebugMarkerSetObjectNameEXT, set_marker_name),
    HOOK(vkQueueBeginDebugUtilsLabelEXT, begin_queue_label),
    HOOK(vkQueueInsertDebugUtilsLabelEXT, insert_queue_label),
    HOOK(vkQueueEndDebugUtilsLabelEXT, end_queue_label),
    HOOK(vkCmdBeginDebugUtilsLabelEXT, begin_buffer_label),
    HOOK(vkCmdInsertDebugUtilsLabelEXT, insert_buffer_label),
    HOOK(vkCmdEndDebugUtilsLabelEXT, end_buffer_label),
    {0},
};
