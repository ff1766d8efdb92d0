// A layer that counts calls, to show what a program that is not ours has really done. When it is
// unloaded it appends a line "command count" for each to the file that VKPOOL_TEST_COUNTS names.
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vk_layer.h>

typedef struct Counter {
    const char *name;
    PFN_vkVoidFunction own;
    // All devices are on one driver, so they share it.
    PFN_vkVoidFunction next;
    atomic_ulong calls;
    struct Counter *earlier;
} Counter;

static Counter *counters;
static PFN_vkGetInstanceProcAddr next_instance_function;
static PFN_vkGetDeviceProcAddr next_device_function;

#define COUNT(command, parameters, ...)                                                            \
    static Counter command##_counter;                                                              \
    static void count_##command parameters {                                                       \
        command##_counter.calls++;                                                                 \
        ((PFN_##command)command##_counter.next)(__VA_ARGS__);                                      \
    }                                                                                              \
    __attribute__((constructor)) static void list_##command(void) {                                \
        command##_counter = (Counter){                                                             \
            .name = #command, .own = (PFN_vkVoidFunction)count_##command, .earlier = counters};    \
        counters = &command##_counter;                                                             \
    }

COUNT(vkUpdateDescriptorSets,
      (VkDevice device, uint32_t write_count, const VkWriteDescriptorSet *writes,
       uint32_t copy_count, const VkCopyDescriptorSet *copies),
      device, write_count, writes, copy_count, copies)
COUNT(vkUpdateDescriptorSetWithTemplate,
      (VkDevice device, VkDescriptorSet set, VkDescriptorUpdateTemplate entries, const void *data),
      device, set, entries, data)
COUNT(vkCmdBindDescriptorSets,
      (VkCommandBuffer buffer, VkPipelineBindPoint point, VkPipelineLayout layout, uint32_t first,
       uint32_t count, const VkDescriptorSet *sets, uint32_t offset_count, const uint32_t *offsets),
      buffer, point, layout, first, count, sets, offset_count, offsets)
COUNT(vkCmdPushDescriptorSetKHR,
      (VkCommandBuffer buffer, VkPipelineBindPoint point, VkPipelineLayout layout, uint32_t set,
       uint32_t count, const VkWriteDescriptorSet *writes),
      buffer, point, layout, set, count, writes)
COUNT(vkCmdPushDescriptorSetWithTemplateKHR,
      (VkCommandBuffer buffer, VkDescriptorUpdateTemplate entries, VkPipelineLayout layout,
       uint32_t set, const void *data),
      buffer, entries, layout, set, data)
COUNT(vkCmdBindPipeline, (VkCommandBuffer buffer, VkPipelineBindPoint point, VkPipeline pipeline),
      buffer, point, pipeline)
COUNT(vkDestroyImageView,
      (VkDevice device, VkImageView view, const VkAllocationCallbacks *allocator), device, view,
      allocator)

__attribute__((destructor)) static void write_counts(void) {
    const char *path = getenv("VKPOOL_TEST_COUNTS");
    FILE *file = path ? fopen(path, "a") : NULL;
    if (!file)
        return;
    for (const Counter *counter = counters; counter; counter = counter->earlier)
        fprintf(file, "%s %lu\n", counter->name, counter->calls);
    fclose(file);
}

// The loader's structures for an instance and for a device begin alike.
static void *find_link(const void *chain, VkStructureType type) {
    const VkLayerInstanceCreateInfo *info = chain;
    while (info->sType != type || info->function != VK_LAYER_LINK_INFO)
        info = info->pNext;
    return (void *)info;
}

static VkResult create_instance(const VkInstanceCreateInfo *info,
                                const VkAllocationCallbacks *allocator, VkInstance *instance) {
    VkLayerInstanceCreateInfo *link =
        find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    next_instance_function = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    PFN_vkVoidFunction next = next_instance_function(NULL, "vkCreateInstance");
    return ((PFN_vkCreateInstance)next)(info, allocator, instance);
}

static VkResult create_device(VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *device) {
    VkLayerDeviceCreateInfo *link =
        find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    PFN_vkVoidFunction next =
        link->u.pLayerInfo->pfnNextGetInstanceProcAddr(NULL, "vkCreateDevice");
    next_device_function = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    return ((PFN_vkCreateDevice)next)(gpu, info, allocator, device);
}

static PFN_vkVoidFunction device_function(VkDevice device, const char *name) {
    if (strcmp(name, "vkGetDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)device_function;
    PFN_vkVoidFunction next = next_device_function(device, name);
    for (Counter *counter = counters; next && counter; counter = counter->earlier) {
        if (strcmp(name, counter->name) == 0) {
            counter->next = next;
            return counter->own;
        }
    }
    return next;
}

static PFN_vkVoidFunction instance_function(VkInstance instance, const char *name) {
    if (strcmp(name, "vkGetInstanceProcAddr") == 0)
        return (PFN_vkVoidFunction)instance_function;
    if (strcmp(name, "vkCreateInstance") == 0)
        return (PFN_vkVoidFunction)create_instance;
    if (strcmp(name, "vkCreateDevice") == 0)
        return (PFN_vkVoidFunction)create_device;
    return next_instance_function ? next_instance_function(instance, name) : NULL;
}

VkResult vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *agreed) {
    agreed->loaderLayerInterfaceVersion = 2;
    agreed->pfnGetInstanceProcAddr = instance_function;
    agreed->pfnGetDeviceProcAddr = device_function;
    return VK_SUCCESS;
}
