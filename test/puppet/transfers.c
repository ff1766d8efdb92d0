// Copies, clears and barriers. Images are used in the general layout, into which a barrier puts
// them.
#include "puppet.h"

enum {
    COPIED_BYTES = 64
};

static const VkImageLayout general = VK_IMAGE_LAYOUT_GENERAL;
static const VkImageSubresourceLayers layer = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
static const VkExtent3D extent = {IMAGE_SIDE, IMAGE_SIDE, 1};

// So "null" and "garbage" stand for buffers.
static bool is_image(const Object *object) {
    return object->type == VK_OBJECT_TYPE_IMAGE;
}

static void copy_buffer(const Object *buffer, VkBuffer source, VkBuffer target) {
    VkBufferCopy2 region = {.sType = VK_STRUCTURE_TYPE_BUFFER_COPY_2, .size = COPIED_BYTES};
    VkCopyBufferInfo2 info = {
        VK_STRUCTURE_TYPE_COPY_BUFFER_INFO_2, chain("chain"), source, target, 1, &region};
    if (flag("v2"))
        RECORD(buffer, vkCmdCopyBuffer2, pointer("info", &info));
    else
        RECORD(buffer, vkCmdCopyBuffer, source, target, 1, &(VkBufferCopy){.size = COPIED_BYTES});
}

static VkResult copy(void) {
    Object *buffer = object_named(operand());
    Object *source = object_named(operand());
    Object *target = object_named(operand());
    VkImageCopy images = {.srcSubresource = layer, .dstSubresource = layer, .extent = extent};
    VkBufferImageCopy mixed = {.imageSubresource = layer, .imageExtent = extent};
    if (is_image(source) && is_image(target))
        RECORD(buffer, vkCmdCopyImage, source->handle, general, target->handle, general, 1,
               &images);
    else if (is_image(source))
        RECORD(buffer, vkCmdCopyImageToBuffer, source->handle, general, target->handle, 1, &mixed);
    else if (is_image(target))
        RECORD(buffer, vkCmdCopyBufferToImage, source->handle, target->handle, general, 1, &mixed);
    else
        copy_buffer(buffer, source->handle, target->handle);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult blit(void) {
    Object *buffer = object_named(operand());
    VkImage source = object_named(operand())->handle;
    VkImage target = object_named(operand())->handle;
    VkOffset3D corner = {IMAGE_SIDE, IMAGE_SIDE, 1};
    VkImageBlit region = {layer, {{0}, corner}, layer, {{0}, corner}};
    RECORD(buffer, vkCmdBlitImage, source, general, target, general, 1, &region, VK_FILTER_NEAREST);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult clear(void) {
    Object *buffer = object_named(operand());
    Object *target = object_named(operand());
    VkImageSubresourceRange range = whole_image(target);
    VkClearValue zero = {0};
    if (!is_image(target))
        RECORD(buffer, vkCmdFillBuffer, target->handle, 0, VK_WHOLE_SIZE, 0);
    else if (range.aspectMask == VK_IMAGE_ASPECT_COLOR_BIT)
        RECORD(buffer, vkCmdClearColorImage, target->handle, general, &zero.color, 1, &range);
    else
        RECORD(buffer, vkCmdClearDepthStencilImage, target->handle, general, &zero.depthStencil, 1,
               &range);
    return (VkResult)RETURNS_NOTHING;
}

static void barrier1(const Object *buffer, List names) {
    VkBufferMemoryBarrier *buffers = scratch(names.count * sizeof *buffers);
    VkImageMemoryBarrier *images = scratch(names.count * sizeof *images);
    uint32_t buffer_count = 0;
    uint32_t image_count = 0;
    for (uint32_t i = 0; i < names.count; i++) {
        Object *object = object_named(names.items[i]);
        if (is_image(object))
            images[image_count++] =
                (VkImageMemoryBarrier){.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       .newLayout = general,
                                       .image = object->handle,
                                       .subresourceRange = whole_image(object)};
        else
            buffers[buffer_count++] =
                (VkBufferMemoryBarrier){.sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
                                        .buffer = object->handle,
                                        .size = VK_WHOLE_SIZE};
    }
    VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    RECORD(buffer, vkCmdPipelineBarrier, all, all, 0, 0, NULL, buffer_count,
           buffer_count ? pointer("array", buffers) : handle_at("ignored"), image_count,
           image_count ? pointer("array", images) : handle_at("ignored"));
}

static void barrier2(const Object *buffer, List names) {
    VkBufferMemoryBarrier2 *buffers = scratch(names.count * sizeof *buffers);
    VkImageMemoryBarrier2 *images = scratch(names.count * sizeof *images);
    VkDependencyInfo info = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                             .pBufferMemoryBarriers = pointer("array", buffers),
                             .pImageMemoryBarriers = pointer("array", images)};
    for (uint32_t i = 0; i < names.count; i++) {
        Object *object = object_named(names.items[i]);
        if (is_image(object))
            images[info.imageMemoryBarrierCount++] =
                (VkImageMemoryBarrier2){.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                        .newLayout = general,
                                        .image = object->handle,
                                        .subresourceRange = whole_image(object)};
        else
            buffers[info.bufferMemoryBarrierCount++] =
                (VkBufferMemoryBarrier2){.sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
                                         .buffer = object->handle,
                                         .size = VK_WHOLE_SIZE};
    }
    RECORD(buffer, vkCmdPipelineBarrier2, pointer("info", &info));
}

VkResult record_barrier(const Object *buffer) {
    (flag("v2") ? barrier2 : barrier1)(buffer, split(text("on", NULL)));
    return (VkResult)RETURNS_NOTHING;
}

const Verb transfer_verbs[] = {{"copy", copy}, {"blit", blit}, {"clear", clear}, {0}};
