// Making objects, and the calls that make or end them in a way of their own.
#include "driver.h"

static void *new_handle(VkObjectType type, const void *parent) {
    void *twin = thread_script()->twin;
    thread_script()->twin = NULL;
    return twin ? object_repeat(twin) : object_create(type, parent);
}

VkResult create_one(const char *name, VkObjectType type, const void *parent, const void *info,
                    void **out) {
    VkResult result = arrive(name, info && out ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED);
    if (result == VK_SUCCESS && usable(out))
        *out = new_handle(type, parent);
    thread_script()->twin = NULL;
    return result;
}

// VK_ERROR_UNKNOWN, or a result such as VK_PIPELINE_COMPILE_REQUIRED, leaves out only the first.
// With VK_ERROR_INVALID_SHADER_NV the others are not even written, as on a careless driver.
static void fill(VkResult result, VkObjectType type, const void *parent, uint32_t count,
                 void **out) {
    bool makes_all = result == VK_SUCCESS || result == VK_OPERATION_NOT_DEFERRED_KHR;
    bool makes_rest = result > 0 || result == VK_ERROR_UNKNOWN;
    for (uint32_t i = 0; usable(out) && i < (result == VK_ERROR_INVALID_SHADER_NV ? 1 : count); i++)
        out[i] = makes_all || (makes_rest && i > 0) ? new_handle(type, parent) : NULL;
    thread_script()->twin = NULL;
}

VkResult create_many(const char *name, VkObjectType type, const void *parent, uint32_t count,
                     void **out) {
    VkResult result = arrive(name, VK_SUCCESS);
    fill(result, type, parent, count, out);
    return result;
}

VkResult create_deferred(const char *name, const void *device, const void *operation,
                         uint32_t count, void **out) {
    VkResult result = arrive(name, operation ? VK_OPERATION_DEFERRED_KHR : VK_SUCCESS);
    if (result == VK_OPERATION_DEFERRED_KHR)
        *object_data(operation) = (ObjectData){.pointer = out, .number = count};
    else
        fill(result, VK_OBJECT_TYPE_PIPELINE, device, count, out);
    return result;
}

static VkResult join(VkDevice device, VkDeferredOperationKHR operation) {
    VkResult result = arrive("vkDeferredOperationJoinKHR", VK_SUCCESS);
    ObjectData *work = object_data(operation);
    if (result == VK_SUCCESS) {
        fill(result, VK_OBJECT_TYPE_PIPELINE, device, (uint32_t)work->number, work->pointer);
        *work = (ObjectData){0};
    }
    return result;
}

static VkResult get_deferred_result(VkDevice device, VkDeferredOperationKHR operation) {
    bool is_open = object_data(operation)->pointer != NULL;
    return arrive("vkGetDeferredOperationResultKHR", is_open ? VK_NOT_READY : VK_SUCCESS);
}

static VkResult allocate_sets(VkDevice device, const VkDescriptorSetAllocateInfo *info,
                              void **out) {
    bool is_usable = usable(info) && usable(out);
    VkResult result = create_many("vkAllocateDescriptorSets", VK_OBJECT_TYPE_DESCRIPTOR_SET,
                                  is_usable ? info->descriptorPool : NULL,
                                  is_usable ? info->descriptorSetCount : 0, out);
    return is_usable ? result : VK_ERROR_INITIALIZATION_FAILED;
}

static VkResult free_sets(VkDevice device, VkDescriptorPool pool, uint32_t count,
                          const VkDescriptorSet *sets) {
    for (uint32_t i = 0; usable(sets) && i < count; i++)
        object_destroy(sets[i]);
    return arrive("vkFreeDescriptorSets", VK_SUCCESS);
}

static VkResult reset_descriptor_pool(VkDevice device, VkDescriptorPool pool, VkFlags flags) {
    object_empty(pool);
    return arrive("vkResetDescriptorPool", VK_SUCCESS);
}

static VkResult create_binaries(VkDevice device, const void *info, const void *allocator,
                                PipelineBinaryHandlesInfo *out) {
    if (!usable(out))
        return arrive("vkCreatePipelineBinariesKHR", VK_ERROR_INITIALIZATION_FAILED);
    if (!out->pPipelineBinaries)
        out->pipelineBinaryCount = 1;
    return create_many("vkCreatePipelineBinariesKHR", OBJECT_TYPE_PIPELINE_BINARY, device,
                       out->pipelineBinaryCount, out->pPipelineBinaries);
}

// The images belong to an object of their own, which an old and a new swapchain can share.
static void *image_owner(VkDevice device, VkSwapchainKHR swapchain) {
    ObjectData *data = object_data(swapchain);
    if (!data->pointer)
        data->pointer = object_create(VK_OBJECT_TYPE_UNKNOWN, device);
    return data->pointer;
}

static VkResult create_swapchain(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                 const void *allocator, void **out) {
    bool keeps_images = thread_script()->keeps_images;
    thread_script()->keeps_images = false;
    VkResult result =
        create_one("vkCreateSwapchainKHR", VK_OBJECT_TYPE_SWAPCHAIN_KHR, device, info, out);
    if (result == VK_SUCCESS && keeps_images)
        object_data(*out)->pointer = object_repeat(image_owner(device, info->oldSwapchain));
    return result;
}

static void destroy_swapchain(VkDevice device, VkSwapchainKHR swapchain, const void *allocator) {
    void *owner = object_data(swapchain)->pointer;
    if (object_destroy(swapchain))
        object_destroy(owner);
    arrive("vkDestroySwapchainKHR", VK_SUCCESS);
}

static VkResult get_images(VkDevice device, VkSwapchainKHR swapchain, uint32_t *count,
                           VkImage *images) {
    if (!usable(count))
        return arrive("vkGetSwapchainImagesKHR", VK_ERROR_INITIALIZATION_FAILED);
    VkResult result =
        arrive("vkGetSwapchainImagesKHR", clamp_count(count, images, SWAPCHAIN_IMAGE_COUNT));
    for (uint32_t i = 0; result >= 0 && usable(images) && i < *count; i++)
        images[i] = object_child(VK_OBJECT_TYPE_IMAGE, image_owner(device, swapchain), i);
    return result;
}

static VkResult create_unlisted(VkDevice device, VkObjectType type, void **out) {
    return create_one("vkCreateObjectTEST", type, device, device, out);
}

const Entry creation_entries[] = {
    ENTRY("vkDeferredOperationJoinKHR", join),
    ENTRY("vkGetDeferredOperationResultKHR", get_deferred_result),
    ENTRY("vkAllocateDescriptorSets", allocate_sets),
    ENTRY("vkFreeDescriptorSets", free_sets),
    ENTRY("vkResetDescriptorPool", reset_descriptor_pool),
    ENTRY("vkCreatePipelineBinariesKHR", create_binaries),
    ENTRY("vkCreateSwapchainKHR", create_swapchain),
    ENTRY("vkDestroySwapchainKHR", destroy_swapchain),
    ENTRY("vkGetSwapchainImagesKHR", get_images),
    ENTRY("vkCreateObjectTEST", create_unlisted),
    {0},
};
