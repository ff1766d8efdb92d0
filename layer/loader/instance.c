#include "dispatch/messengers.h"
#include "loader/listening.h"
#include "loader/loader.h"

static PFN_vkVoidFunction find_next(const Instance *instance, const char *name) {
    return instance->get_proc_addr(instance->handle, name);
}

// For commands that an older loader does not know.
static PFN_vkVoidFunction find_next_physical(const Instance *instance, const char *name) {
    PFN_vkVoidFunction next = find_next(instance, name);
    if (!next && instance->get_physical_device_proc_addr)
        next = instance->get_physical_device_proc_addr(instance->handle, name);
    return next;
}

#define FIND_NEXT(instance, name) ((PFN_##name)find_next(instance, #name))

// All at once, because later an older loader would answer the lowest layer with its own hooks.
static void find_next_functions(Instance *instance) {
    instance->destroy = FIND_NEXT(instance, vkDestroyInstance);
    instance->enumerate_extensions = FIND_NEXT(instance, vkEnumerateDeviceExtensionProperties);
    instance->get_properties = FIND_NEXT(instance, vkGetPhysicalDeviceProperties);
    instance->get_properties2 = instance->has_properties2_extension
                                    ? FIND_NEXT(instance, vkGetPhysicalDeviceProperties2KHR)
                                    : FIND_NEXT(instance, vkGetPhysicalDeviceProperties2);
    instance->get_families = FIND_NEXT(instance, vkGetPhysicalDeviceQueueFamilyProperties);
    instance->get_tools = FIND_NEXT(instance, vkGetPhysicalDeviceToolProperties);
    instance->get_tools_ext = FIND_NEXT(instance, vkGetPhysicalDeviceToolPropertiesEXT);
    instance->create_messenger = FIND_NEXT(instance, vkCreateDebugUtilsMessengerEXT);
    instance->destroy_messenger = FIND_NEXT(instance, vkDestroyDebugUtilsMessengerEXT);
    instance->create_report_callback = FIND_NEXT(instance, vkCreateDebugReportCallbackEXT);
    instance->destroy_report_callback = FIND_NEXT(instance, vkDestroyDebugReportCallbackEXT);
    instance->get_data_graph_properties = (GetDataGraphProperties)find_next_physical(
        instance, "vkGetPhysicalDeviceQueueFamilyDataGraphPropertiesARM");
    instance->get_engine_properties = (GetProcessingEngineProperties)find_next_physical(
        instance, "vkGetPhysicalDeviceQueueFamilyDataGraphProcessingEnginePropertiesARM");
    for (int command = 0; command < COMMAND_COUNT; command++) {
        if (strstr(commands[command].name, "DebugUtils"))
            instance->debug_utils[command] = find_next(instance, commands[command].name);
    }
}

static void read_create_info(Instance *instance, const VkInstanceCreateInfo *info) {
    if (os_readable(info->pApplicationInfo, sizeof *info->pApplicationInfo))
        instance->api_version = info->pApplicationInfo->apiVersion;
    instance->has_properties2_extension =
        lists_name(info->ppEnabledExtensionNames, info->enabledExtensionCount,
                   VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME);
    for (Walk walk = {.next = info->pNext, .budget = LIMIT_CHAIN_LINKS}; walk_on(&walk);) {
        if (walk.type == UTILS_MESSENGER || walk.type == REPORT_CALLBACK)
            messenger_add(instance, 0, walk.type, walk.link);
    }
}

static void announce(Instance *instance, const VkInstanceCreateInfo *info) {
    WireInstance body = {0};
    Record record;
    record_start(&record, KIND_INSTANCE, COMMAND_vkCreateInstance, instance->id, &body,
                 sizeof body);
    body = capture_setting_sources(&record.payload, info->pNext);
    // With nothing for the checker to read, no call need wait for it.
    instance->configured = instance->fits_precomputed = !may_have_settings(&body);
    record_send(&record, instance);
}

VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                         VkInstance *handle) {
    VkLayerInstanceCreateInfo *node =
        find_layer_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    if (!node)
        return VK_ERROR_INITIALIZATION_FAILED;
    VkLayerInstanceLink link = *node->u.pLayerInfo;
    node->u.pLayerInfo = link.pNext;

    // First, so that Node starts while the driver does.
    os_lock();
    channel_open();
    os_unlock();
    PFN_vkCreateInstance next =
        (PFN_vkCreateInstance)link.pfnNextGetInstanceProcAddr(NULL, "vkCreateInstance");
    const VkInstanceCreateInfo *passed_down = info;
    Listener *listener = listener_create(&passed_down, &link);
    VkResult result = next(passed_down, allocator, handle);
    if (result != VK_SUCCESS) {
        listener_free(listener);
        return result;
    }

    os_lock();
    Instance *instance = instance_add(*handle);
    os_unlock();
    if (!instance) {
        ((PFN_vkDestroyInstance)link.pfnNextGetInstanceProcAddr(*handle, "vkDestroyInstance"))(
            *handle, allocator);
        listener_free(listener);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    instance->handle = *handle;
    instance->generation = channel_generation();
    instance->creation_stacks = os_variable("VKPOOL_RUN_CREATION_STACKS") != NULL;
    instance->get_proc_addr = link.pfnNextGetInstanceProcAddr;
    instance->get_physical_device_proc_addr = link.pfnNextGetPhysicalDeviceProcAddr;
    read_create_info(instance, info);
    find_next_functions(instance);
    announce(instance, info);
    listener_start(listener, instance);
    return VK_SUCCESS;
}

void destroy_instance(VkInstance handle, const VkAllocationCallbacks *allocator) {
    if (!handle)
        return;
    Instance *instance = instance_of(handle);
    // Even a program that made no pool hears of a wrong setting.
    instance->destroying = true;
    instance_configure(instance);
    // The layers below report leaks in this call, while the checker still knows the instance.
    listener_stop(instance->listener);
    instance->destroy(handle, allocator);
    listener_free(instance->listener);
    Record record;
    record_start(&record, KIND_DESTROY_INSTANCE, COMMAND_vkDestroyInstance, instance->id, NULL, 0);
    record_send(&record, instance);
    os_lock();
    messengers_clear(instance);
    instance_remove(instance);
    channel_release();
    os_unlock();
}

static VkResult create_messenger(VkInstance handle, const VkDebugUtilsMessengerCreateInfoEXT *info,
                                 const VkAllocationCallbacks *allocator,
                                 VkDebugUtilsMessengerEXT *messenger) {
    Instance *instance = instance_of(handle);
    VkResult result = instance->create_messenger(handle, info, allocator, messenger);
    if (result == VK_SUCCESS)
        messenger_add(instance, BITS(*messenger), UTILS_MESSENGER, info);
    return result;
}

static void destroy_messenger(VkInstance handle, VkDebugUtilsMessengerEXT messenger,
                              const VkAllocationCallbacks *allocator) {
    Instance *instance = instance_of(handle);
    messenger_remove(instance, BITS(messenger), UTILS_MESSENGER);
    instance->destroy_messenger(handle, messenger, allocator);
}

static VkResult create_report_callback(VkInstance handle,
                                       const VkDebugReportCallbackCreateInfoEXT *info,
                                       const VkAllocationCallbacks *allocator,
                                       VkDebugReportCallbackEXT *callback) {
    Instance *instance = instance_of(handle);
    VkResult result = instance->create_report_callback(handle, info, allocator, callback);
    if (result == VK_SUCCESS)
        messenger_add(instance, BITS(*callback), REPORT_CALLBACK, info);
    return result;
}

static void destroy_report_callback(VkInstance handle, VkDebugReportCallbackEXT callback,
                                    const VkAllocationCallbacks *allocator) {
    Instance *instance = instance_of(handle);
    messenger_remove(instance, BITS(callback), REPORT_CALLBACK);
    instance->destroy_report_callback(handle, callback, allocator);
}

const InstanceHook messenger_hooks[] = {
    {"vkCreateDebugUtilsMessengerEXT", (PFN_vkVoidFunction)create_messenger},
    {"vkDestroyDebugUtilsMessengerEXT", (PFN_vkVoidFunction)destroy_messenger},
    {"vkCreateDebugReportCallbackEXT", (PFN_vkVoidFunction)create_report_callback},
    {"vkDestroyDebugReportCallbackEXT", (PFN_vkVoidFunction)destroy_report_callback},
    {0},
};
