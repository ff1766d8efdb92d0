// What the loader calls: negotiation, and looking commands up by name.
#include "intercept/hooks.h"

#include <stdlib.h>
#include <string.h>

static PFN_vkVoidFunction hooks[COMMAND_COUNT];
static Command by_name[COMMAND_COUNT];

static int compare_commands(const void *a, const void *b) {
    return strcmp(command_names[*(const Command *)a], command_names[*(const Command *)b]);
}

static int compare_name(const void *name, const void *command) {
    return strcmp(name, command_names[*(const Command *)command]);
}

__attribute__((constructor)) static void gather_hooks(void) {
    const Hook *const lists[] = {forwarding_hooks, buffer_hooks,    debug_utils_hooks,
                                 device_hooks,     fence_hooks,     pool_hooks,
                                 recording_hooks,  semaphore_hooks, submit_hooks,
                                 swapchain_hooks,  wait_hooks};
    for (size_t i = 0; i < sizeof lists / sizeof(const Hook *); i++) {
        for (const Hook *hook = lists[i]; hook->function; hook++)
            hooks[hook->command] = hook->function;
    }
    for (int command = 0; command < COMMAND_COUNT; command++)
        by_name[command] = (Command)command;
    qsort(by_name, COMMAND_COUNT, sizeof *by_name, compare_commands);
}

// COMMAND_COUNT unless the name is that of an intercepted device command.
static Command find_device_command(const char *name) {
    const Command *found = bsearch(name, by_name, COMMAND_COUNT, sizeof *by_name, compare_name);
    return found && hooks[*found] ? *found : COMMAND_COUNT;
}

static PFN_vkVoidFunction find_instance_hook(const InstanceHook *list, const char *name) {
    while (list->name && strcmp(list->name, name) != 0)
        list++;
    return list->function;
}

static PFN_vkVoidFunction get_device_proc_addr(VkDevice handle, const char *name) {
    if (strcmp(name, "vkGetDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_device_proc_addr;
    const Device *device = device_of(handle);
    Command command = find_device_command(name);
    if (command == COMMAND_COUNT)
        return device->get_proc_addr(handle, name);
    // A command that is not supported or not enabled must stay NULL.
    return device->next[command] ? hooks[command] : NULL;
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
    hook = command == COMMAND_COUNT ? find_instance_hook(messenger_hooks, name) : hooks[command];
    return next && hook ? hook : next;
}

__attribute__((visibility("default"))) VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct) {
    if (pVersionStruct->loaderLayerInterfaceVersion < 2)
        return VK_ERROR_INITIALIZATION_FAILED;
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = get_instance_proc_addr;
    pVersionStruct->pfnGetDeviceProcAddr = get_device_proc_addr;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = get_physical_device_proc_addr;
    return VK_SUCCESS;
}
