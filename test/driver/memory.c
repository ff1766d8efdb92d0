// Memory, device addresses and query results. Only mapped memory takes any room.
#include "driver.h"
#include <stdlib.h>
#include <string.h>

static VkResult allocate(VkDevice device, const VkMemoryAllocateInfo *info, const void *allocator,
                         void **out) {
    VkResult result =
        create_one("vkAllocateMemory", VK_OBJECT_TYPE_DEVICE_MEMORY, device, info, out);
    if (result == VK_SUCCESS && usable(info) && usable(out))
        object_data(*out)->number = info->allocationSize;
    return result;
}

static void free_memory(VkDevice device, VkDeviceMemory memory, const void *allocator) {
    void *bytes = object_data(memory)->pointer;
    if (object_destroy(memory))
        free(bytes);
    arrive("vkFreeMemory", VK_SUCCESS);
}

static VkResult map(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                    VkFlags flags, void **out) {
    ObjectData *data = object_data(memory);
    if (!data->pointer && data->number > 0)
        data->pointer = calloc(1, data->number);
    VkResult result =
        arrive("vkMapMemory", data->pointer ? VK_SUCCESS : VK_ERROR_MEMORY_MAP_FAILED);
    if (result == VK_SUCCESS && usable(out))
        *out = (char *)data->pointer + offset;
    return result;
}

static void get_requirements(VkDevice device, const void *resource, VkMemoryRequirements *out) {
    arrive("requirements", VK_SUCCESS);
    if (usable(out))
        *out = (VkMemoryRequirements){.size = 1 << 16, .alignment = 256, .memoryTypeBits = 1};
}

static void get_requirements2(VkDevice device, const void *info, VkMemoryRequirements2 *out) {
    get_requirements(device, NULL, usable(out) ? &out->memoryRequirements : NULL);
}

// Each handle has 4 GiB of its own, so high up that a double cannot hold the addresses.
static VkDeviceAddress get_address(VkDevice device, const VkBufferDeviceAddressInfo *info) {
    arrive("vkGetBufferDeviceAddress", VK_SUCCESS);
    VkDeviceAddress wanted = thread_script()->address;
    thread_script()->address = 0;
    if (!usable(info))
        return 0;
    ObjectData *data = object_data(info->buffer);
    if (wanted)
        data->number = wanted;
    return data->number ? data->number
                        : 0xff00000000000000u + ((uint64_t)object_number(info->buffer) << 32);
}

static VkResult get_results(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count,
                            size_t size, void *data, VkDeviceSize stride, VkFlags flags) {
    VkResult result = arrive("vkGetQueryPoolResults", VK_SUCCESS);
    if (result == VK_SUCCESS && usable(data))
        memset(data, 1, size);
    return result;
}

const Entry memory_entries[] = {
    ENTRY("vkAllocateMemory", allocate),
    ENTRY("vkFreeMemory", free_memory),
    ENTRY("vkMapMemory", map),
    ENTRY("vkGetBufferMemoryRequirements", get_requirements),
    ENTRY("vkGetImageMemoryRequirements", get_requirements),
    ENTRY("vkGetBufferMemoryRequirements2", get_requirements2),
    ENTRY("vkGetImageMemoryRequirements2", get_requirements2),
    ENTRY("vkGetBufferDeviceAddress", get_address),
    ENTRY("vkGetBufferDeviceAddressKHR", get_address),
    ENTRY("vkGetBufferDeviceAddressEXT", get_address),
    ENTRY("vkGetQueryPoolResults", get_results),
    {0},
};
