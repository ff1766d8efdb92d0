// VK_EXT_tooling_info: vkpool lists itself before the tools below it.
#include "loader/loader.h"

static void describe_self(VkPhysicalDeviceToolProperties *tool) {
    *tool = (VkPhysicalDeviceToolProperties){
        .sType = tool->sType,
        .pNext = tool->pNext,
        .name = "vkpool",
        .version = VKPOOL_VERSION,
        .purposes = VK_TOOL_PURPOSE_VALIDATION_BIT | VK_TOOL_PURPOSE_DEBUG_REPORTING_BIT_EXT |
                    VK_TOOL_PURPOSE_DEBUG_MARKERS_BIT_EXT,
        .description = "Validation of command pools and command buffers",
        .layer = LAYER_NAME,
    };
}

static VkResult list_tools(PFN_vkGetPhysicalDeviceToolProperties next,
                           VkPhysicalDevice physical_device, uint32_t *count,
                           VkPhysicalDeviceToolProperties *tools) {
    if (!os_readable(count, sizeof *count) ||
        (tools && *count && !os_readable(tools, sizeof *tools)))
        return next ? next(physical_device, count, tools) : VK_ERROR_VALIDATION_FAILED_EXT;
    if (tools && *count == 0)
        return VK_INCOMPLETE;
    uint32_t below = 0;
    VkResult result = next ? next(physical_device, &below, NULL) : VK_SUCCESS;
    if (result != VK_SUCCESS)
        return result;
    if (!tools) {
        *count = below + 1;
        return VK_SUCCESS;
    }
    describe_self(tools);
    // Some layers mishandle a short array, so the result is worked out here.
    uint32_t written = below < *count - 1 ? below : *count - 1;
    if (written && next)
        result = next(physical_device, &written, tools + 1);
    if (written < *count)
        *count = written + 1;
    if (result < 0)
        return result;
    return *count <= below ? VK_INCOMPLETE : VK_SUCCESS;
}

static VkResult get_tools(VkPhysicalDevice physical_device, uint32_t *count,
                          VkPhysicalDeviceToolProperties *tools) {
    return list_tools(instance_of(physical_device)->get_tools, physical_device, count, tools);
}

static VkResult get_tools_ext(VkPhysicalDevice physical_device, uint32_t *count,
                              VkPhysicalDeviceToolProperties *tools) {
    return list_tools(instance_of(physical_device)->get_tools_ext, physical_device, count, tools);
}

const InstanceHook tool_hooks[] = {
    {"vkGetPhysicalDeviceToolProperties", (PFN_vkVoidFunction)get_tools},
    {"vkGetPhysicalDeviceToolPropertiesEXT", (PFN_vkVoidFunction)get_tools_ext},
    {0},
};
