// Copying what describes a pass or a query. All of it goes into the call's digest, and so may
// decide a state. An object stands there by its shape, which like objects share. A plain pass is
// left out, as it is of the facts (src/engine/scope-facts.ts), so that the primer can know it.
#include "hooks/capture.h"

enum {
    MOST_COLOR_ATTACHMENTS = 64,
    HAS_ONE_SUBPASS = 1 // A bit of a render pass's shape.
};

static void consider(Call *call, uint64_t value) {
    call->copier.digest = digest_with(call->copier.digest, value);
}

// NULL unless it is live, and the only one with its handle.
static const Object *known_object(const Call *call, ObjectType type, uint64_t handle) {
    const Object *object = object_find(call->device->id, type, handle);
    return object && !LOAD(object->is_ambiguous) ? object : NULL;
}

static void consider_object(Call *call, ObjectType type, uint64_t handle) {
    const Object *object = object_find(call->device->id, type, handle);
    consider(call, !handle ? 0 : !object ? 1 : LOAD(object->is_ambiguous) ? 2 : 3);
    consider(call, object ? object->shape : 0);
}

void capture_render_pass(Call *call, WireCreation *to, const void *info, const Shape *shape) {
    const Payload *payload = &call->record.payload;
    size_t start = payload->size;
    to->description = copy_one(&call->copier, info, shape);
    to->shape = shape->size;
    for (size_t at = start; at < payload->size; at += sizeof(uint64_t))
        to->shape = digest_with(to->shape, READ(uint64_t, payload->bytes + at));
    // Both versions begin alike.
    VkRenderPassCreateInfo pass = READ_OR_0(VkRenderPassCreateInfo, info);
    bool has_one = pass.subpassCount == 1 && os_readable(pass.pSubpasses, sizeof *pass.pSubpasses);
    to->shape = to->shape << 1 | (has_one ? HAS_ONE_SUBPASS : 0);
}

void capture_query_pool(WireCreation *to, const void *info) {
    VkQueryPoolCreateInfo pool = READ_OR_0(VkQueryPoolCreateInfo, info);
    bool has_statistics = pool.queryType == VK_QUERY_TYPE_PIPELINE_STATISTICS;
    to->shape = (uint64_t)pool.queryType << 32 | (has_statistics ? pool.pipelineStatistics : 0);
}

void capture_subpass(Call *call, WireScopeCommand *to, uint32_t contents) {
    to->flags = contents;
    consider(call, contents);
}

void capture_pass_begin(Call *call, WireScopeCommand *to, const void *info, uint32_t contents) {
    VkRenderPassBeginInfo begin = READ_OR_0(VkRenderPassBeginInfo, info);
    to->object = BITS(begin.renderPass);
    to->framebuffer = BITS(begin.framebuffer);
    to->flags = contents;
    const Object *pass = known_object(call, OBJECT_TYPE_VkRenderPass, to->object);
    if (pass && (pass->shape & HAS_ONE_SUBPASS) && contents == VK_SUBPASS_CONTENTS_INLINE)
        return;
    consider_object(call, OBJECT_TYPE_VkRenderPass, to->object);
    consider(call, contents);
}

void capture_query(Call *call, WireScopeCommand *to, uint64_t pool, uint32_t query, uint32_t flags,
                   uint32_t index) {
    const Object *object = known_object(call, OBJECT_TYPE_VkQueryPool, pool);
    to->object = pool;
    to->query = query;
    to->flags = flags;
    to->index = index;
    to->is_known = object != NULL;
    to->query_type = object ? (uint32_t)(object->shape >> 32) : 0;
    to->statistics = object ? (uint32_t)object->shape : 0;
    consider(call, (uint64_t)flags << 32 | index);
    consider_object(call, OBJECT_TYPE_VkQueryPool, pool);
}

static WireAttachment considered(Call *call, WireAttachment attachment) {
    consider(call, (uint64_t)attachment.format << 32 | attachment.samples << 2 |
                       attachment.is_known << 1 | attachment.is_present);
    return attachment;
}

static WireAttachment attachment_at(Call *call, const VkRenderingAttachmentInfo *info,
                                    bool has_own_samples) {
    uint64_t handle = BITS(READ_OR_0(VkRenderingAttachmentInfo, info).imageView);
    const Object *view = known_object(call, OBJECT_TYPE_VkImageView, handle);
    uint64_t shape = view ? view->shape : 0;
    return considered(call, (WireAttachment){.is_present = handle != 0,
                                             .is_known = view != NULL,
                                             .format = (uint32_t)shape,
                                             .samples = has_own_samples ? shape >> 32 : 0});
}

static WireRendering start_rendering(Call *call, uint32_t flags, uint32_t view_mask,
                                     uint32_t color_count) {
    consider(call, (uint64_t)flags << 32 | view_mask);
    consider(call, color_count);
    return (WireRendering){
        .flags = flags,
        .view_mask = view_mask,
        .color_count = color_count,
        .colors = payload_reserve(&call->record.payload,
                                  color_count <= MOST_COLOR_ATTACHMENTS ? color_count : 0,
                                  sizeof(WireAttachment))};
}

void capture_rendering(Call *call, WireScopeCommand *to, const void *from) {
    Payload *payload = &call->record.payload;
    VkRenderingInfo info = READ_OR_0(VkRenderingInfo, from);
    uint64_t plain_digest = call->copier.digest;
    // That extension renders with more samples than the attachments have.
    bool has_own_samples =
        !READ_LINK(VkMultisampledRenderToSingleSampledInfoEXT, info.pNext,
                   VK_STRUCTURE_TYPE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_INFO_EXT)
             .multisampledRenderToSingleSampledEnable;
    WireRendering rendering =
        start_rendering(call, info.flags, info.viewMask, info.colorAttachmentCount);
    for (uint32_t i = 0; info.pColorAttachments && i < rendering.colors.count; i++) {
        WireAttachment color = attachment_at(call, info.pColorAttachments + i, has_own_samples);
        payload_put(payload, rendering.colors, i, &color, sizeof color);
    }
    rendering.depth = attachment_at(call, info.pDepthAttachment, has_own_samples);
    rendering.stencil = attachment_at(call, info.pStencilAttachment, has_own_samples);
    to->rendering = payload_add(payload, &rendering, 1, sizeof rendering);
    if (!info.flags)
        call->copier.digest = plain_digest;
}

static WireAttachment inherited_attachment(Call *call, uint32_t format, uint32_t samples) {
    return considered(call, (WireAttachment){format != VK_FORMAT_UNDEFINED, true, format, samples});
}

static WireSpan inherited_rendering(Call *call, const void *chain) {
    Payload *payload = &call->record.payload;
    const void *link = find_link(chain, VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO,
                                 sizeof(VkCommandBufferInheritanceRenderingInfo));
    if (!link)
        return (WireSpan){0};
    VkCommandBufferInheritanceRenderingInfo info =
        READ(VkCommandBufferInheritanceRenderingInfo, link);
    bool has_mixed_samples =
        find_link(chain, VK_STRUCTURE_TYPE_ATTACHMENT_SAMPLE_COUNT_INFO_AMD, 1);
    uint32_t samples = (uint32_t)info.rasterizationSamples;
    WireRendering rendering =
        start_rendering(call, info.flags, info.viewMask, info.colorAttachmentCount);
    rendering.has_mixed_samples = has_mixed_samples;
    consider(call, has_mixed_samples);
    uint32_t readable =
        elements_to_read(info.pColorAttachmentFormats, rendering.colors.count, sizeof(VkFormat));
    for (uint32_t i = 0; i < readable; i++) {
        WireAttachment color =
            inherited_attachment(call, READ(uint32_t, info.pColorAttachmentFormats + i), samples);
        payload_put(payload, rendering.colors, i, &color, sizeof color);
    }
    rendering.depth = inherited_attachment(call, (uint32_t)info.depthAttachmentFormat, samples);
    rendering.stencil = inherited_attachment(call, (uint32_t)info.stencilAttachmentFormat, samples);
    return payload_add(payload, &rendering, 1, sizeof rendering);
}

// Without the flag, and on a primary, these members may be garbage.
WireSpan capture_continuation(Call *call, const void *begin_info) {
    if (!call->copier.is_for_secondary)
        return (WireSpan){0};
    VkCommandBufferBeginInfo begin = READ_OR_0(VkCommandBufferBeginInfo, begin_info);
    if (!(begin.flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) ||
        !may_read(begin.pInheritanceInfo, sizeof *begin.pInheritanceInfo))
        return (WireSpan){0};
    VkCommandBufferInheritanceInfo info =
        READ(VkCommandBufferInheritanceInfo, begin.pInheritanceInfo);
    WireContinuation continuation = {.render_pass = BITS(info.renderPass)};
    if (info.renderPass) {
        continuation.framebuffer = BITS(info.framebuffer);
        continuation.subpass = info.subpass;
    } else
        continuation.rendering = inherited_rendering(call, info.pNext);
    consider_object(call, OBJECT_TYPE_VkRenderPass, continuation.render_pass);
    consider_object(call, OBJECT_TYPE_VkFramebuffer, continuation.framebuffer);
    consider(call, continuation.subpass);
    return payload_add(&call->record.payload, &continuation, 1, sizeof continuation);
}
