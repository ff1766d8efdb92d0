// What the driver exports: to the loader, and to the test program.
#include "driver.h"
#include <stdlib.h>
#include <string.h>

#define EXPORT __attribute__((visibility("default")))

DriverScript *thread_script(void) {
    static _Thread_local DriverScript script;
    return &script;
}

EXPORT const TestDriver test_driver = {thread_script};

VkResult arrive(const char *name, VkResult usual) {
    DriverScript *script = thread_script();
    if (script->call_count < MAX_TRACED_CALLS)
        script->calls[script->call_count++] = name;
    // Taken first, so that it can ask for the next call too.
    void (*on_entry)(void) = script->on_entry;
    script->on_entry = NULL;
    if (on_entry)
        on_entry();
    VkResult result = script->has_result ? script->result : usual;
    script->has_result = false;
    return result;
}

static PFN_vkVoidFunction find(const Entry *entries, const char *name) {
    while (entries->name && strcmp(entries->name, name) != 0)
        entries++;
    return entries->function;
}

static int compare_names(const void *name, const void *entry) {
    return strcmp(name, ((const Entry *)entry)->name);
}

static PFN_vkVoidFunction get_device_proc_addr(VkDevice device, const char *name) {
    if (strcmp(name, "vkGetDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)get_device_proc_addr;
    const Entry *handwritten[] = {device_entries, creation_entries, memory_entries};
    for (uint32_t i = 0; i < COUNT_OF(handwritten); i++) {
        PFN_vkVoidFunction function = find(handwritten[i], name);
        if (function)
            return function;
    }
    const Entry *entry =
        bsearch(name, generated_entries, generated_entry_count, sizeof(Entry), compare_names);
    return entry ? entry->function : NULL;
}

EXPORT PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name) {
    return find(physical_device_entries, name);
}

EXPORT PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    PFN_vkVoidFunction function = find(instance_entries, name);
    if (!function)
        function = find(physical_device_entries, name);
    return function ? function : get_device_proc_addr(NULL, name);
}

EXPORT VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    if (*version > 5)
        *version = 5;
    return VK_SUCCESS;
}
