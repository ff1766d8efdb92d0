// Named objects, and their destruction.
#include "puppet.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Needs no lock: a worker either runs alone, or is held inside the driver.
static Object *newest_object;

static void tell_name(const Object *object) {
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          object->type, (uintptr_t)object->handle, object->name};
    ON_DEVICE(object->parent, vkSetDebugUtilsObjectNameEXT)(object->parent->handle, &info);
}

Object *object_add(const char *name, VkObjectType type, void *handle, Object *parent) {
    Object *object = malloc(sizeof *object);
    if (!object)
        fail("out of memory", name);
    *object = (Object){.name = strdup(name),
                       .type = type,
                       .handle = handle,
                       .parent = parent,
                       .older = newest_object,
                       .alive = handle != NULL && handle != garbage()};
    newest_object = object;
    print_begin("object");
    print_text("name", name);
    print_handle("handle", (uintptr_t)handle);
    print_end();
    if (flag("named") && object->alive)
        tell_name(object);
    return object;
}

VkResult create(const char *function, VkObjectType type, const char *name, const void *info) {
    typedef VkResult (*Create)(VkDevice, const void *, const VkAllocationCallbacks *, void **);
    Object *device = device_of(NULL);
    void *handle = NULL;
    VkResult result = ((Create)device_function(device, function))(
        device->handle, pointer("info", (void *)info), NULL, pointer("out", (void *)&handle));
    object_add(name, type, handle, device);
    return result;
}

Object *object_named(const char *name) {
    for (Object *object = newest_object; object; object = object->older)
        if (strcmp(object->name, name) == 0)
            return object;
    Object *made_up = scratch(sizeof *made_up);
    if (strcmp(name, "garbage") == 0)
        made_up->handle = garbage();
    else if (strcmp(name, "edge") == 0)
        made_up->handle = edge();
    else if (strcmp(name, "null") != 0)
        fail("unknown object", name);
    return made_up;
}

Object *newest(VkObjectType type) {
    for (Object *object = newest_object; object; object = object->older)
        if (object->type == type && object->alive)
            return object;
    fail("no instance or device", line->words[0]);
}

void *handle_at(const char *key) {
    return pointer(key, NULL);
}

void **handles_of(List names) {
    void **handles = (void **)scratch(names.count * sizeof *handles);
    for (uint32_t i = 0; i < names.count; i++)
        handles[i] = object_named(names.items[i])->handle;
    return handles;
}

Object *device_of(const Object *object) {
    const char *name = text("device", NULL);
    if (name)
        return object_named(name);
    return object && object->parent ? object->parent : newest(VK_OBJECT_TYPE_DEVICE);
}

PFN_vkVoidFunction device_function(const Object *device, const char *name) {
    char full_name[128];
    (void)snprintf(full_name, sizeof full_name, "%s%s", name, flag("khr") ? "KHR" : "");
    PFN_vkVoidFunction function = vkGetDeviceProcAddr(device->handle, full_name);
    if (!function)
        fail("the device lacks", full_name);
    return function;
}

// Queues, command buffers and descriptor sets go with their parents.
static const struct {
    VkObjectType type;
    const char *function;
} destroyers[] = {
    {VK_OBJECT_TYPE_COMMAND_POOL, "vkDestroyCommandPool"},
    {VK_OBJECT_TYPE_FENCE, "vkDestroyFence"},
    {VK_OBJECT_TYPE_SEMAPHORE, "vkDestroySemaphore"},
    {VK_OBJECT_TYPE_EVENT, "vkDestroyEvent"},
    {VK_OBJECT_TYPE_SWAPCHAIN_KHR, "vkDestroySwapchainKHR"},
    {VK_OBJECT_TYPE_DEVICE_MEMORY, "vkFreeMemory"},
    {VK_OBJECT_TYPE_BUFFER, "vkDestroyBuffer"},
    {VK_OBJECT_TYPE_BUFFER_VIEW, "vkDestroyBufferView"},
    {VK_OBJECT_TYPE_IMAGE, "vkDestroyImage"},
    {VK_OBJECT_TYPE_IMAGE_VIEW, "vkDestroyImageView"},
    {VK_OBJECT_TYPE_SAMPLER, "vkDestroySampler"},
    {VK_OBJECT_TYPE_QUERY_POOL, "vkDestroyQueryPool"},
    {VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, "vkDestroyDescriptorSetLayout"},
    {VK_OBJECT_TYPE_DESCRIPTOR_POOL, "vkDestroyDescriptorPool"},
    {VK_OBJECT_TYPE_DESCRIPTOR_UPDATE_TEMPLATE, "vkDestroyDescriptorUpdateTemplate"},
    {VK_OBJECT_TYPE_PIPELINE_LAYOUT, "vkDestroyPipelineLayout"},
    {VK_OBJECT_TYPE_SHADER_MODULE, "vkDestroyShaderModule"},
    {VK_OBJECT_TYPE_PIPELINE, "vkDestroyPipeline"},
    {VK_OBJECT_TYPE_RENDER_PASS, "vkDestroyRenderPass"},
    {VK_OBJECT_TYPE_FRAMEBUFFER, "vkDestroyFramebuffer"},
};

static void destroy_on_device(const Object *object, const Object *device,
                              const VkAllocationCallbacks *callbacks) {
    typedef void (*Destroy)(VkDevice, void *, const VkAllocationCallbacks *);
    // "null" and "garbage" have no type of their own.
    VkObjectType type = object->type ? object->type : number32("type", VK_OBJECT_TYPE_COMMAND_POOL);
    for (uint32_t i = 0; i < COUNT_OF(destroyers); i++)
        if (destroyers[i].type == type)
            ((Destroy)device_function(device, destroyers[i].function))(device->handle,
                                                                       object->handle, callbacks);
}

static void call_destroy(const Object *object, const Object *parent,
                         const VkAllocationCallbacks *callbacks) {
    void *handle = object->handle;
    switch (object->type) {
    case VK_OBJECT_TYPE_INSTANCE:
        vkDestroyInstance(handle, callbacks);
        break;
    case VK_OBJECT_TYPE_DEVICE:
        vkDestroyDevice(handle, callbacks);
        break;
    case VK_OBJECT_TYPE_SURFACE_KHR:
        ON_INSTANCE(parent, vkDestroySurfaceKHR)(parent->handle, handle, callbacks);
        break;
    case VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT:
        ON_INSTANCE(parent, vkDestroyDebugUtilsMessengerEXT)(parent->handle, handle, callbacks);
        break;
    case VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT:
        ON_INSTANCE(parent, vkDestroyDebugReportCallbackEXT)(parent->handle, handle, callbacks);
        break;
    default:
        destroy_on_device(object, parent, callbacks);
        break;
    }
}

static void end_with_children(Object *object) {
    object->alive = false;
    for (Object *child = newest_object; child != object; child = child->older)
        if (child->parent == object)
            end_with_children(child);
}

static VkResult destroy(void) {
    Object *object = object_named(operand());
    bool is_instance = object->type == VK_OBJECT_TYPE_INSTANCE;
    call_destroy(object, is_instance ? object : device_of(object), allocator());
    if (is_instance)
        end_with_children(object);
    else if (!line->refused || object->type == VK_OBJECT_TYPE_DEVICE)
        object->alive = false;
    return (VkResult)RETURNS_NOTHING;
}

// Destroys all that is left, as a careful program would, and forgets every name.
static VkResult clean_up(void) {
    for (Object *object = newest_object; object; object = object->older)
        if (object->type == VK_OBJECT_TYPE_DEVICE && object->alive)
            vkDeviceWaitIdle(object->handle);
    while (newest_object) {
        Object *object = newest_object;
        if (object->alive && (!object->parent || object->parent->alive))
            call_destroy(object, object->parent ? object->parent : object, object->allocator);
        newest_object = object->older;
        free(object->name);
        free(object);
    }
    return (VkResult)RETURNS_NOTHING;
}

const Verb object_verbs[] = {{"destroy", destroy}, {"clean-up", clean_up}, {0}};
