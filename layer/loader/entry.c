// What the loader calls: negotiation, and looking commands up by name.
#include "loader/loader.h"

#include <stdlib.h>

static int compare_name(const void *name, const void *command) {
    return strcmp(name, commands[*(const Command *)command].name);
}

// COMMAND_COUNT unless the name is that of an intercepted device command.
static Command find_device_command(const char *name) {
    const Command *found =
        bsearch(name, commands_by_name, COMMAND_COUNT, sizeof *found, compare_name);
    return found && commands[*found].entry ? *found : COMMAND_COUNT;
}

static PFN_vkVoidFunction find_instance_hook(const InstanceHook *list, const char *name) {
    while (list->name && strcmp(list->name, name) != 0)
        list++;
    return list->function;
}

static PFN_vkVoidFunction get_device_proc_addr(VkDevice handle, const char *name) {
    if (strcmp(name, "vkGetDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_device_proc_addr;
    const Device *device = map_find(&devices, 0, BITS(handle));
    if (!device)
        return NULL;
    Command command = find_device_command(name);
    if (command == COMMAND_COUNT)
        return device->get_proc_addr(handle, name);
    // A command that is not supported or not enabled must stay NULL.
    return device->next[command] ? commands[command].entry : NULL;
}

static PFN_vkVoidFunction get_physical_device_proc_addr(VkInstance handle, const char *name) {
    PFN_vkVoidFunction hook = find_instance_hook(tool_hooks, name);
    if (hook)
        return hook;
    const Instance *instance = handle ? instance_of(handle) : NULL;
    if (!instance || !instance->get_physical_device_proc_addr)
        return NULL;
    return instance->get_physical_device_proc_addr(handle, name);
}

static PFN_vkVoidFunction get_instance_proc_addr(VkInstance handle, const char *name) {
    static const InstanceHook always_present[] = {
        {"vkCreateInstance", (PFN_vkVoidFunction)create_instance},
        {"vkDestroyInstance", (PFN_vkVoidFunction)destroy_instance},
        {"vkCreateDevice", (PFN_vkVoidFunction)create_device},
        {"vkGetInstanceProcAddr", (PFN_vkVoidFunction)get_instance_proc_addr},
        {"vkGetDeviceProcAddr", (PFN_vkVoidFunction)get_device_proc_addr},
        {"vk_layerGetPhysicalDeviceProcAddr", (PFN_vkVoidFunction)get_physical_device_proc_addr},
        {0},
    };
    PFN_vkVoidFunction hook = find_instance_hook(always_present, name);
    if (!hook)
        hook = find_instance_hook(tool_hooks, name);
    const Instance *instance = !hook && handle ? instance_of(handle) : NULL;
    if (!instance)
        return hook;
    PFN_vkVoidFunction next = instance->get_proc_addr(handle, name);
    Command command = find_device_command(name);
    hook = command == COMMAND_COUNT ? find_instance_hook(messenger_hooks, name)
                                    : commands[command].entry;
    return next && hook ? hook : next;
}

OS_EXPORT VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct) {
    if (pVersionStruct->loaderLayerInterfaceVersion < 2)
        return VK_ERROR_INITIALIZATION_FAILED;
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = get_instance_proc_addr;
    pVersionStruct->pfnGetDeviceProcAddr = get_device_proc_addr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = get_physical_device_proc_addr;
    return VK_SUCCESS;
}
