// A layer that tells the newest messenger that each buffer is wrong.
#include "passthrough.h"
#include <string.h>

static VkDebugUtilsMessengerCreateInfoEXT listener;
static PFN_vkCreateDebugUtilsMessengerEXT next_create_messenger;
static PFN_vkCreateBuffer next_create_buffer;

static VkResult create_messenger(VkInstance instance,
                                 const VkDebugUtilsMessengerCreateInfoEXT *info,
                                 const VkAllocationCallbacks *allocator,
                                 VkDebugUtilsMessengerEXT *messenger) {
    listener = *info;
    return next_create_messenger(instance, info, allocator, messenger);
}

static void complain(void) {
    VkDebugUtilsMessengerCallbackDataEXT data = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CALLBACK_DATA_EXT,
        .pMessageIdName = "VUID-test-complaint",
        .pMessage = "this buffer is wrong"};
    listener.pfnUserCallback(VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                             VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, &data,
                             listener.pUserData);
}

static VkResult create_buffer(VkDevice device, const VkBufferCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkBuffer *buffer) {
    complain();
    return next_create_buffer(device, info, allocator, buffer);
}

PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction next) {
    if (strcmp(name, "vkCreateDebugUtilsMessengerEXT") == 0) {
        next_create_messenger = (PFN_vkCreateDebugUtilsMessengerEXT)next;
        return (PFN_vkVoidFunction)create_messenger;
    }
    if (strcmp(name, "vkCreateBuffer") == 0) {
        next_create_buffer = (PFN_vkCreateBuffer)next;
        return (PFN_vkVoidFunction)create_buffer;
    }
    return next;
}
