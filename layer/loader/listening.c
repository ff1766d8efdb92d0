#include "loader/listening.h"

#include "capture/copier.h"
#include "capture/sites.h"
#include "dispatch/messengers.h"
#include "intercept/records.h"
#include "shadow/state.h"
#include "shapes.h"

#include <stdlib.h>
#include <string.h>

#define LISTEN_VARIABLE "VKPOOL_RUN_LISTENS"

enum {
    MOST_LAYERS = 32,
    MOST_OBJECTS = 16,
    TEXT_BYTES = 16 * 1024
};

typedef struct Heard {
    struct Heard *next;
    WireLayerMessage body;
    Record record;
} Heard;

struct Listener {
    Instance *instance; // NULL while it is being created.
    Heard *early;       // What was said meanwhile, oldest first.
    VkDebugUtilsMessengerEXT messenger;
    VkDebugUtilsMessengerCreateInfoEXT chained;
    VkInstanceCreateInfo info;
    size_t layer_count;
    uintptr_t layers[MOST_LAYERS]; // An address in each.
    const char *extensions[];
};

static WireSpan add_library(Payload *payload, uintptr_t address) {
    OsModule module;
    return os_find_module(address, &module)
               ? payload_add_text(payload, module.path, sizeof module.path)
               : (WireSpan){0};
}

static void forget(Heard *heard) {
    payload_finish(&heard->record.payload);
    free(heard);
}

static void add_stack(void *record) {
    ((Record *)record)->header.frames = site_add_stack(&((Record *)record)->payload);
}

// It takes no place in the order of calls, since it is said in the middle of one. `callback` is the
// frame that the layer has called, if that is still running.
static void pass_on(Heard *heard, Instance *instance, const void *callback) {
    Record *record = &heard->record;
    record->header.owner = instance->id;
    if (!instance->configured)
        instance_configure(instance);
    os_lock();
    heard->body.has_callbacks = messengers_exist(instance);
    add_stack(record);
    if (callback && !record->header.frames.count)
        os_call_beyond_library(callback, add_stack, record);
    const WireReply *reply =
        instance_is_checked(instance) ? channel_exchange(record, MODE_ASK) : NULL;
    if (reply)
        messengers_deliver(instance, reply);
    else
        channel_note_unchecked();
    os_unlock();
    forget(heard);
}

static VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                     VkDebugUtilsMessageTypeFlagsEXT type,
                     const VkDebugUtilsMessengerCallbackDataEXT *data, void *context) {
    Listener *listener = context;
    os_lock();
    Heard *heard = zeros_or_give_up(sizeof *heard);
    os_unlock();
    if (!heard)
        return VK_FALSE;
    record_start(&heard->record, KIND_LAYER_MESSAGE, COMMAND_vkCreateInstance, 0, &heard->body,
                 sizeof heard->body);
    Payload *payload = &heard->record.payload;
    heard->body.severity = severity;
    heard->body.type = type;
    // The loader and the driver speak to messengers too.
    heard->body.library = add_library(payload, CALLER);
    heard->body.id = payload_add_text(payload, data->pMessageIdName, LIMIT_NAME_BYTES);
    heard->body.text = payload_add_text(payload, data->pMessage, TEXT_BYTES);
    uint32_t count = data->objectCount < MOST_OBJECTS ? data->objectCount : MOST_OBJECTS;
    heard->body.objects = copy_array(&(Copier){.payload = payload}, data->pObjects, count,
                                     &shape_VkDebugUtilsObjectNameInfoEXT);
    if (listener->instance) {
        pass_on(heard, listener->instance, OS_FRAME);
    } else {
        Heard **end = &listener->early;
        while (*end)
            end = &(*end)->next;
        *end = heard;
    }
    // The model has taken the call already, so it is too late to refuse it.
    return VK_FALSE;
}

Listener *listener_create(const VkInstanceCreateInfo **create_info,
                          const VkLayerInstanceLink *below) {
    if (!os_variable(LISTEN_VARIABLE))
        return NULL;
    const VkInstanceCreateInfo *info = *create_info;
    uint32_t count = info->enabledExtensionCount;
    os_lock();
    // With no checker, a messenger would only keep the other layer from printing its messages.
    Listener *listener = channel_is_open()
                             ? zeros_or_give_up(sizeof *listener + (count + 1) * sizeof(char *))
                             : NULL;
    os_unlock();
    if (!listener)
        return NULL;
    for (; below && listener->layer_count < MOST_LAYERS; below = below->pNext)
        listener->layers[listener->layer_count++] = (uintptr_t)below->pfnNextGetInstanceProcAddr;
    for (uint32_t i = 0; i < count; i++)
        listener->extensions[i] = info->ppEnabledExtensionNames[i];
    if (!lists_name(listener->extensions, count, VK_EXT_DEBUG_UTILS_EXTENSION_NAME))
        listener->extensions[count++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    listener->chained = (VkDebugUtilsMessengerCreateInfoEXT){
        .sType = UTILS_MESSENGER,
        .pNext = info->pNext,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = hear,
        .pUserData = listener,
    };
    listener->info = *info;
    listener->info.pNext = &listener->chained;
    listener->info.enabledExtensionCount = count;
    listener->info.ppEnabledExtensionNames = listener->extensions;
    *create_info = &listener->info;
    return listener;
}

// The loader only logs that it could not load a layer, so the checker has to notice.
static void tell_layers_heard(const Listener *listener) {
    WireLayersHeard body = {0};
    Record record;
    record_start(&record, KIND_LAYERS_HEARD, COMMAND_vkCreateInstance, listener->instance->id,
                 &body, sizeof body);
    size_t count = listener->messenger ? listener->layer_count : 0;
    body.libraries = payload_reserve(&record.payload, count, sizeof(WireLibrary));
    for (size_t i = 0; i < count; i++) {
        WireLibrary library = {add_library(&record.payload, listener->layers[i])};
        payload_put(&record.payload, body.libraries, i, &library, sizeof library);
    }
    record_send(&record, listener->instance);
}

static Heard *take_early(Listener *listener) {
    Heard *heard = listener->early;
    if (heard)
        listener->early = heard->next;
    return heard;
}

void listener_start(Listener *listener, Instance *instance) {
    if (!listener)
        return;
    listener->instance = instance;
    instance->listener = listener;
    VkDebugUtilsMessengerCreateInfoEXT info = listener->chained;
    info.pNext = NULL;
    if (!instance->create_messenger || !instance->destroy_messenger ||
        instance->create_messenger(instance->handle, &info, NULL, &listener->messenger) !=
            VK_SUCCESS)
        listener->messenger = VK_NULL_HANDLE;
    tell_layers_heard(listener);
    while (listener->early)
        pass_on(take_early(listener), instance, NULL);
}

void listener_stop(Listener *listener) {
    if (listener && listener->messenger)
        listener->instance->destroy_messenger(listener->instance->handle, listener->messenger,
                                              NULL);
}

void listener_free(Listener *listener) {
    while (listener && listener->early)
        forget(take_early(listener));
    free(listener);
}
