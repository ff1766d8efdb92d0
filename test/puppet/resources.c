// Memory, buffers, images, their views, and samplers.
#include "puppet.h"
#include <stdio.h>

enum {
    // Enough for any resource here, so that no driver need be asked.
    MEMORY_BYTES = 1 << 16,
    BUFFER_BYTES = 256,
    BUFFER_USAGES = 2 * VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT - 1 // all of Vulkan 1.0
};

VkImageSubresourceRange whole_image(const Object *image) {
    bool is_depth = image->kind == VK_FORMAT_D16_UNORM;
    return (VkImageSubresourceRange){
        is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
}

VkImageUsageFlags usage_of(VkFormat format) {
    VkImageUsageFlags usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                              VK_IMAGE_USAGE_SAMPLED_BIT;
    if (format == VK_FORMAT_D16_UNORM)
        return usage | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    usage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    return format == VK_FORMAT_R8G8B8A8_UNORM ? usage | VK_IMAGE_USAGE_STORAGE_BIT : usage;
}

static VkResult allocate(const char *name) {
    VkMemoryAllocateFlagsInfo flags = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                       .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                 flag("addressable") ? &flags : NULL, MEMORY_BYTES, 0};
    return create("vkAllocateMemory", VK_OBJECT_TYPE_DEVICE_MEMORY, name, &info);
}

static VkResult bind(const Object *resource, VkDeviceMemory memory) {
    Object *device = resource->parent;
    VkDeviceSize offset = number("offset", 0);
    if (resource->type == VK_OBJECT_TYPE_BUFFER) {
        VkBindBufferMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, NULL,
                                       resource->handle, memory, offset};
        if (flag("v2"))
            return ON_DEVICE(device, vkBindBufferMemory2)(device->handle, 1, &info);
        return ON_DEVICE(device, vkBindBufferMemory)(device->handle, info.buffer, memory, offset);
    }
    VkBindImageMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL, resource->handle,
                                  memory, offset};
    if (flag("v2"))
        return ON_DEVICE(device, vkBindImageMemory2)(device->handle, 1, &info);
    return ON_DEVICE(device, vkBindImageMemory)(device->handle, info.image, memory, offset);
}

static VkResult give_memory(const Object *resource) {
    if (flag("unbound"))
        return VK_SUCCESS;
    if (text("memory", NULL))
        return bind(resource, handle_at("memory"));
    char name[128];
    (void)snprintf(name, sizeof name, "%s.memory", resource->name);
    VkResult result = allocate(name);
    return result == VK_SUCCESS ? bind(resource, object_named(name)->handle) : result;
}

static VkResult create_resources(const char *function, VkObjectType type, const void *info,
                                 VkFormat format) {
    List names = split(operand());
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < names.count; i++) {
        result = create(function, type, names.items[i], info);
        Object *resource = object_named(names.items[i]);
        resource->kind = format;
        if (result == VK_SUCCESS)
            result = give_memory(resource);
    }
    return result;
}

static VkResult allocate_memory(void) {
    return allocate(operand());
}

static VkResult bind_memory(void) {
    Object *resource = object_named(operand());
    return bind(resource, object_named(operand())->handle);
}

static VkResult create_buffers(void) {
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .size = number("size", BUFFER_BYTES),
                               .usage = number32("usage", BUFFER_USAGES)};
    if (flag("addressable"))
        info.usage |= VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
    if (flag("predicate"))
        info.usage |= VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT;
    return create_resources("vkCreateBuffer", VK_OBJECT_TYPE_BUFFER, &info, VK_FORMAT_UNDEFINED);
}

static VkResult create_images(void) {
    VkFormat format = number32("format", VK_FORMAT_R8G8B8A8_UNORM);
    VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = format,
                              .extent = {IMAGE_SIDE, IMAGE_SIDE, 1},
                              .mipLevels = 1,
                              .arrayLayers = 1,
                              .samples = number32("samples", VK_SAMPLE_COUNT_1_BIT),
                              .usage = usage_of(format)};
    if (info.samples != VK_SAMPLE_COUNT_1_BIT) // that would need a feature
        info.usage &= ~(VkImageUsageFlags)VK_IMAGE_USAGE_STORAGE_BIT;
    return create_resources("vkCreateImage", VK_OBJECT_TYPE_IMAGE, &info, format);
}

static VkResult create_view(void) {
    const char *name = operand();
    Object *resource = object_named(operand());
    if (resource->type == VK_OBJECT_TYPE_BUFFER) {
        VkBufferViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                       .buffer = resource->handle,
                                       .format = VK_FORMAT_R8G8B8A8_UNORM,
                                       .range = VK_WHOLE_SIZE};
        return create("vkCreateBufferView", VK_OBJECT_TYPE_BUFFER_VIEW, name, &info);
    }
    VkImageViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                  .image = resource->handle,
                                  .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                  .format = resource->kind,
                                  .subresourceRange = whole_image(resource)};
    VkResult result = create("vkCreateImageView", VK_OBJECT_TYPE_IMAGE_VIEW, name, &info);
    object_named(name)->kind = resource->kind;
    return result;
}

static VkResult create_samplers(void) {
    List names = split(operand());
    VkSamplerCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < names.count; i++)
        result = create("vkCreateSampler", VK_OBJECT_TYPE_SAMPLER, names.items[i], &info);
    return result;
}

const Verb resource_verbs[] = {
    {"memory", allocate_memory},
    {"bind-memory", bind_memory},
    {"buffer", create_buffers},
    {"image", create_images},
    {"view", create_view},
    {"sampler", create_samplers},
    {0},
};
