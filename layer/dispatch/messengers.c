#include "dispatch/messengers.h"

#include "channel/channel.h"
#include "os/os.h"

#include <stdlib.h>
#include <string.h>

enum {
    MESSAGE_OBJECTS = 16,
    MESSAGE_LABELS = 64
};

typedef struct Messenger {
    struct Messenger *next;
    uint32_t serial; // Unlike the handle, never reused.
    uint64_t handle;
    union {
        VkStructureType type;
        VkDebugUtilsMessengerCreateInfoEXT utils;
        VkDebugReportCallbackCreateInfoEXT report;
    } info;
} Messenger;

// By callback, the kinds of message that it refused when it last heard one.
static HandleMap refusals = {.entry_size = sizeof(Entry)};

void messenger_add(Instance *instance, uint64_t handle, VkStructureType info_type,
                   const void *info) {
    Messenger made = {.handle = handle};
    bool utils = info_type == UTILS_MESSENGER;
    size_t size = utils ? sizeof made.info.utils : sizeof made.info.report;
    if (os_readable(info, size))
        memcpy(&made.info, info, size);
    made.info.type = info_type;
    bool has_function =
        utils ? made.info.utils.pfnUserCallback != NULL : made.info.report.pfnCallback != NULL;
    Messenger *messenger = has_function ? malloc(sizeof made) : NULL;
    if (!messenger)
        return;
    *messenger = made;
    static uint32_t latest_serial;
    os_lock();
    messenger->serial = ++latest_serial;
    Messenger **end = &instance->messengers;
    while (*end)
        end = &(*end)->next;
    *end = messenger;
    os_unlock();
}

static void drop_messenger(Messenger **link) {
    Messenger *messenger = *link;
    *link = messenger->next;
    for (MapWalk walk = {.map = &refusals}; map_next(&walk);) {
        if (((Entry *)walk.entry)->owner == messenger->serial)
            map_remove(&refusals, walk.entry);
    }
    free(messenger);
}

void messenger_remove(Instance *instance, uint64_t handle, VkStructureType info_type) {
    os_lock();
    for (Messenger **link = &instance->messengers; handle && *link; link = &(*link)->next) {
        Messenger *messenger = *link;
        if (messenger->handle == handle && messenger->info.type == info_type) {
            drop_messenger(link);
            break;
        }
    }
    os_unlock();
}

void messengers_clear(Instance *instance) {
    while (instance->messengers)
        drop_messenger(&instance->messengers);
}

// Counts the callbacks that are live now, and copies them to `copies` unless that is NULL.
static size_t list_live(const Instance *instance, Messenger *copies) {
    size_t count = 0;
    for (const Messenger *messenger = instance->messengers; messenger;
         messenger = messenger->next) {
        if (!messenger->handle && !instance->destroying)
            continue;
        if (copies)
            copies[count] = *messenger;
        count++;
    }
    return count;
}

bool messengers_exist(const Instance *instance) {
    return list_live(instance, NULL) > 0;
}

static uint32_t unpack_labels(const WireReply *reply, WireSpan span, VkDebugUtilsLabelEXT *labels) {
    const WireMessageLabel *wire = reply_data(reply, span);
    uint32_t count = span.count < MESSAGE_LABELS ? span.count : MESSAGE_LABELS;
    for (uint32_t i = 0; i < count; i++) {
        labels[i] = (VkDebugUtilsLabelEXT){.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                           .pLabelName = reply_data(reply, wire[i].name)};
        if (wire[i].color.count == 4)
            memcpy(labels[i].color, reply_data(reply, wire[i].color), sizeof labels[i].color);
    }
    return count;
}

static uint32_t unpack_objects(const WireReply *reply, WireSpan span,
                               VkDebugUtilsObjectNameInfoEXT *objects) {
    const WireMessageObject *wire = reply_data(reply, span);
    uint32_t count = span.count < MESSAGE_OBJECTS ? span.count : MESSAGE_OBJECTS;
    for (uint32_t i = 0; i < count; i++) {
        objects[i] = (VkDebugUtilsObjectNameInfoEXT){
            .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
            .objectType = (VkObjectType)wire[i].type,
            .objectHandle = wire[i].handle,
            .pObjectName = wire[i].name.count ? reply_data(reply, wire[i].name) : NULL,
        };
    }
    return count;
}

static bool call_utils(const VkDebugUtilsMessengerCreateInfoEXT *info, const WireReply *reply,
                       const WireMessage *message) {
    if (!(info->messageSeverity & message->severity) || !(info->messageType & message->type))
        return false;
    VkDebugUtilsObjectNameInfoEXT objects[MESSAGE_OBJECTS];
    VkDebugUtilsLabelEXT queue_labels[MESSAGE_LABELS];
    VkDebugUtilsLabelEXT buffer_labels[MESSAGE_LABELS];
    VkDebugUtilsMessengerCallbackDataEXT data = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = reply_data(reply, message->id),
        .messageIdNumber = (int32_t)message->id_number,
        .pMessage = reply_data(reply, message->text),
        .queueLabelCount = unpack_labels(reply, message->queue_labels, queue_labels),
        .pQueueLabels = message->queue_labels.count ? queue_labels : NULL,
        .cmdBufLabelCount = unpack_labels(reply, message->buffer_labels, buffer_labels),
        .pCmdBufLabels = message->buffer_labels.count ? buffer_labels : NULL,
        .objectCount = unpack_objects(reply, message->objects, objects),
        .pObjects = message->objects.count ? objects : NULL,
    };
    return info->pfnUserCallback(message->severity, message->type, &data, info->pUserData);
}

static VkDebugReportFlagsEXT report_flag(const WireMessage *message) {
    if (message->severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT)
        return VK_DEBUG_REPORT_ERROR_BIT_EXT;
    if (message->type == VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT)
        return VK_DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT;
    return VK_DEBUG_REPORT_WARNING_BIT_EXT;
}

static bool call_report(const VkDebugReportCallbackCreateInfoEXT *info, const WireReply *reply,
                        const WireMessage *message) {
    if (!(info->flags & report_flag(message)))
        return false;
    // The two enumerations of object types agree on all core objects.
    WireMessageObject object = {0};
    if (message->objects.count)
        object = *(const WireMessageObject *)reply_data(reply, message->objects);
    return info->pfnCallback(report_flag(message), (VkDebugReportObjectTypeEXT)object.type,
                             object.handle, message->id_number, 0, "Validation",
                             reply_data(reply, message->text), info->pUserData);
}

// `verdict` is NULL to repeat the callback's last one for such a message.
static bool recall_verdict(uint32_t serial, const WireMessage *message, const bool *verdict) {
    uint64_t kind = (uint64_t)message->severity << 32 | message->id_number;
    os_lock();
    Entry *refusal = map_peek(&refusals, serial, kind);
    if (verdict && *verdict && !refusal)
        map_add(&refusals, serial, kind);
    else if (verdict && !*verdict && refusal)
        map_remove(&refusals, refusal);
    os_unlock();
    return refusal != NULL;
}

static void write_log(const WireReply *reply, const WireMessage *message) {
    const char *text = reply_data(reply, message->printed);
    bool failed = false;
    if (message->actions & MESSAGE_ACTION_STDOUT)
        failed = !os_print(OS_STDOUT, text);
    if (message->actions & MESSAGE_ACTION_FILE)
        failed =
            !os_append(reply_data(reply, message->file_path), (int)message->file_descriptor, text);
    if (failed || (message->actions & MESSAGE_ACTION_STDERR))
        os_print(OS_STDERR, text);
    if (message->actions & MESSAGE_ACTION_DEBUGGER) {
        os_tell_debugger(reply_data(reply, message->text));
        os_tell_debugger("\n");
    }
}

static bool deliver(const Messenger *messengers, size_t count, const WireReply *reply,
                    const WireMessage *message) {
    bool refused = message->actions & MESSAGE_ACTION_REFUSE;
    // First, since a callback may exit.
    if (message->exit_code)
        os_set_exit_code((int)message->exit_code);
    write_log(reply, message);
    for (size_t i = 0; i < count && (message->actions & MESSAGE_ACTION_CALLBACKS); i++) {
        bool verdict = messengers[i].info.type == UTILS_MESSENGER
                           ? call_utils(&messengers[i].info.utils, reply, message)
                           : call_report(&messengers[i].info.report, reply, message);
        if (message->actions & MESSAGE_ACTION_REMEMBER_VERDICTS)
            recall_verdict(messengers[i].serial, message, &verdict);
        refused |= verdict;
    }
    for (size_t i = 0; i < count && (message->actions & MESSAGE_ACTION_REPEAT_VERDICTS); i++)
        refused |= recall_verdict(messengers[i].serial, message, NULL);
    if (message->actions & MESSAGE_ACTION_BREAK)
        os_debug_break();
    return refused;
}

bool messengers_deliver(Instance *instance, const WireReply *reply) {
    if (!reply->messages.count)
        return false;
    // Copies, because other threads go on asking and changing the list while the callbacks run.
    size_t count = list_live(instance, NULL);
    Messenger *messengers = calloc(count + 1, sizeof *messengers);
    WireReply *copy = malloc(reply->size);
    bool refused = false;
    if (messengers && copy) {
        list_live(instance, messengers);
        memcpy(copy, reply, reply->size);
        os_unlock();
        const WireMessage *messages = reply_data(copy, copy->messages);
        for (uint32_t i = 0; i < copy->messages.count; i++)
            refused |= deliver(messengers, count, copy, &messages[i]);
        os_exit_if_overdue();
        os_lock();
    } else {
        channel_give_up("memory ran out");
    }
    free(messengers);
    free(copy);
    return refused;
}

void messengers_print_notices(const WireReply *reply) {
    const WireMessage *messages = reply_data(reply, reply->messages);
    for (uint32_t i = 0; i < reply->messages.count; i++)
        os_print(OS_STDERR, reply_data(reply, messages[i].printed));
}
