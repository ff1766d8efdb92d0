// Callbacks, names, labels and tool properties.
#include "puppet.h"
#include <string.h>

static VkBool32 verdict(bool is_error) {
    if (!line || !line->refuses || !is_error)
        return VK_FALSE;
    line->refused = true;
    return VK_TRUE;
}

static void print_labels(const char *key, uint32_t count, const VkDebugUtilsLabelEXT *labels) {
    List names = {0};
    for (; names.count < count && names.count < MAX_ITEMS; names.count++)
        names.items[names.count] = labels[names.count].pLabelName;
    print_texts(key, names.count, names.items);
}

static VkBool32 on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                           VkDebugUtilsMessageTypeFlagsEXT type,
                           const VkDebugUtilsMessengerCallbackDataEXT *data, void *name) {
    if (data->pMessageIdName && strcmp(data->pMessageIdName, "Loader Message") == 0)
        return VK_FALSE;
    print_begin("message");
    print_text("callback", name);
    print_text("id", data->pMessageIdName);
    print_number("idNumber", data->messageIdNumber);
    print_number("severity", severity);
    print_number("type", type);
    print_text("text", data->pMessage);
    print_labels("queueLabels", data->queueLabelCount, data->pQueueLabels);
    print_labels("bufferLabels", data->cmdBufLabelCount, data->pCmdBufLabels);
    print_end();
    for (uint32_t i = 0; i < data->objectCount; i++) {
        print_begin("message-object");
        print_number("type", data->pObjects[i].objectType);
        print_handle("handle", data->pObjects[i].objectHandle);
        print_text("name", data->pObjects[i].pObjectName);
        print_end();
    }
    return verdict(severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT);
}

static VkBool32 on_report(VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT type,
                          uint64_t object, size_t location, int32_t code, const char *prefix,
                          const char *message, void *user) {
    if (strcmp(prefix, "Loader Message") == 0)
        return VK_FALSE;
    print_begin("report");
    print_number("flags", flags);
    print_number("objectType", type);
    print_handle("handle", object);
    print_number("location", (uint32_t)location);
    print_number("code", code);
    print_text("prefix", prefix);
    print_text("text", message);
    print_end();
    return verdict(flags & VK_DEBUG_REPORT_ERROR_BIT_EXT);
}

VkDebugUtilsMessengerCreateInfoEXT messenger_info(const char *name) {
    return (VkDebugUtilsMessengerCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = (VkFlags)evaluate(text("severity", "warning|error")),
        .messageType = (VkFlags)evaluate(text("types", "general|validation|performance")),
        .pfnUserCallback = on_message,
        .pUserData = (void *)name};
}

VkResult add_messenger(const char *name, Object *instance) {
    Object *object = object_add(name, VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT, NULL, instance);
    VkDebugUtilsMessengerCreateInfoEXT info = messenger_info(object->name);
    VkDebugUtilsMessengerEXT handle = NULL;
    VkResult result = ON_INSTANCE(instance, vkCreateDebugUtilsMessengerEXT)(instance->handle, &info,
                                                                            NULL, &handle);
    object->handle = handle;
    object->alive = result == VK_SUCCESS;
    return result;
}

static VkResult create_messenger(void) {
    return add_messenger(operand(), newest(VK_OBJECT_TYPE_INSTANCE));
}

static VkResult create_reporter(void) {
    Object *instance = newest(VK_OBJECT_TYPE_INSTANCE);
    VkDebugReportCallbackCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT,
        .flags = (VkFlags)evaluate(text("flags", "report-warning|report-error")),
        .pfnCallback = on_report};
    VkDebugReportCallbackEXT handle = NULL;
    VkResult result = ON_INSTANCE(instance, vkCreateDebugReportCallbackEXT)(instance->handle, &info,
                                                                            NULL, &handle);
    object_add(operand(), VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, handle, instance);
    return result;
}

static VkResult set_name(void) {
    Object *object = object_named(operand());
    Object *device = device_of(object);
    if (flag("marker")) {
        // The two enumerations agree on the object types of Vulkan 1.0.
        VkDebugMarkerObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_MARKER_OBJECT_NAME_INFO_EXT,
                                               NULL, (VkDebugReportObjectTypeEXT)object->type,
                                               (uintptr_t)object->handle,
                                               pointer("text", (void *)text("as", ""))};
        return ON_DEVICE(device, vkDebugMarkerSetObjectNameEXT)(device->handle,
                                                                pointer("info", &info));
    }
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          object->type, (uintptr_t)object->handle,
                                          pointer("text", (void *)text("as", NULL))};
    return ON_DEVICE(device, vkSetDebugUtilsObjectNameEXT)(device->handle, pointer("info", &info));
}

static VkResult label(void) {
    Object *object = object_named(operand());
    Object *device = device_of(object);
    bool on_queue = object->type == VK_OBJECT_TYPE_QUEUE;
    const char *begun = text("begin", NULL);
    VkDebugUtilsLabelEXT info = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                 .pLabelName = pointer("text", (void *)text("insert", begun))};
    const VkDebugUtilsLabelEXT *given = pointer("info", &info);
    if (flag("end")) {
        if (on_queue)
            ON_DEVICE(device, vkQueueEndDebugUtilsLabelEXT)(object->handle);
        else
            ON_DEVICE(device, vkCmdEndDebugUtilsLabelEXT)(object->handle);
    } else if (begun) {
        if (on_queue)
            ON_DEVICE(device, vkQueueBeginDebugUtilsLabelEXT)(object->handle, given);
        else
            ON_DEVICE(device, vkCmdBeginDebugUtilsLabelEXT)(object->handle, given);
    } else if (on_queue) {
        ON_DEVICE(device, vkQueueInsertDebugUtilsLabelEXT)(object->handle, given);
    } else {
        ON_DEVICE(device, vkCmdInsertDebugUtilsLabelEXT)(object->handle, given);
    }
    return (VkResult)RETURNS_NOTHING;
}

static VkResult marker(void) {
    Object *buffer = object_named(operand());
    VkDebugMarkerMarkerInfoEXT info = {.sType = VK_STRUCTURE_TYPE_DEBUG_MARKER_MARKER_INFO_EXT,
                                       .pMarkerName = text("begin", NULL)};
    if (flag("end"))
        ON_DEVICE(buffer->parent, vkCmdDebugMarkerEndEXT)(buffer->handle);
    else
        RECORD(buffer, vkCmdDebugMarkerBeginEXT, &info);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult list_tools(void) {
    Object *device = device_of(NULL);
    PFN_vkGetPhysicalDeviceToolProperties get_tools =
        flag("ext") ? ON_INSTANCE(device->parent, vkGetPhysicalDeviceToolPropertiesEXT)
                    : ON_INSTANCE(device->parent, vkGetPhysicalDeviceToolProperties);
    uint32_t count = 0;
    get_tools(device->gpu, &count, NULL);
    count = number32("count", count);
    VkPhysicalDeviceToolProperties *tools = scratch(count * sizeof *tools);
    for (uint32_t i = 0; i < count; i++)
        tools[i].sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TOOL_PROPERTIES;
    VkResult result = get_tools(device->gpu, &count, tools);
    for (uint32_t i = 0; i < count; i++) {
        print_begin("tool");
        print_text("name", tools[i].name);
        print_text("version", tools[i].version);
        print_text("layer", tools[i].layer);
        print_number("purposes", tools[i].purposes);
        print_end();
    }
    return result;
}

const Verb debug_verbs[] = {{"messenger", create_messenger},
                            {"reporter", create_reporter},
                            {"name", set_name},
                            {"label", label},
                            {"marker", marker},
                            {"tools", list_tools},
                            {0}};
