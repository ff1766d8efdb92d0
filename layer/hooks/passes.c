// Hints: what goes into the digest of a call that describes a pass or a query. The checker reads
// only the copies. Two calls that get one digest must give it the same facts
// (src/engine/scope-facts.ts), so an object stands here by its shape, which like objects share. A
// plain pass adds nothing, so that the primer can know it.
#include "hooks/capture.h"

enum {
    IS_PLAIN = 1 // A bit of a render pass's shape.
};

void hint_value(Call *call, uint64_t value) {
    call->copier.digest = digest_with(call->copier.digest, value);
}

static void hint_object(Call *call, ObjectType type, uint64_t handle) {
    const Object *object = object_find(call->device->id, type, handle);
    hint_value(call, !handle ? 0 : !object ? 1 : LOAD(object->is_ambiguous) ? 2 : 3);
    hint_value(call, object ? object->shape : 0);
}

void capture_description(Call *call, WireCreation *to, const void *info, const Shape *shape) {
    const Payload *payload = &call->record.payload;
    size_t start = payload->size;
    to->description = copy_one(&call->copier, info, shape);
    to->shape = shape->size;
    for (size_t at = start; at < payload->size; at += sizeof(uint64_t))
        to->shape = digest_with(to->shape, READ(uint64_t, payload->bytes + at));
}

// The copies of both versions begin alike, and so do those of their dependencies.
static void mark_if_plain(const Call *call, WireCreation *to, bool may_have_views,
                          size_t dependency_size) {
    WireVkRenderPassCreateInfo pass = ITEM(call, to->description, WireVkRenderPassCreateInfo);
    bool is_plain = pass.pSubpasses.count == 1 && !may_have_views &&
                    !pass.VkRenderPassTileShadingCreateInfoQCOM.count;
    for (size_t i = 0; i < pass.pDependencies.count; i++) {
        WireVkSubpassDependency dependency = READ(
            WireVkSubpassDependency, ITEMS(call, pass.pDependencies, char) + i * dependency_size);
        is_plain &= dependency.srcSubpass != dependency.dstSubpass;
    }
    to->shape = to->shape << 1 | (is_plain ? IS_PLAIN : 0);
}

void hint_render_pass(const Call *call, WireCreation *to) {
    WireVkRenderPassCreateInfo pass = ITEM(call, to->description, WireVkRenderPassCreateInfo);
    mark_if_plain(call, to, pass.VkRenderPassMultiviewCreateInfo.count,
                  sizeof(WireVkSubpassDependency));
}

void hint_render_pass2(const Call *call, WireCreation *to) {
    WireSpan subpasses = ITEM(call, to->description, WireVkRenderPassCreateInfo2).pSubpasses;
    mark_if_plain(call, to, ITEM(call, subpasses, WireVkSubpassDescription2).viewMask,
                  sizeof(WireVkSubpassDependency2));
}

void hint_pass_begin(Call *call, WireSpan info, uint32_t contents) {
    uint64_t handle = ITEM(call, info, WireVkRenderPassBeginInfo).renderPass;
    const Object *pass = object_find(call->device->id, OBJECT_TYPE_VkRenderPass, handle);
    if (pass && !LOAD(pass->is_ambiguous) && (pass->shape & IS_PLAIN) &&
        contents == VK_SUBPASS_CONTENTS_INLINE)
        return;
    hint_object(call, OBJECT_TYPE_VkRenderPass, handle);
    hint_value(call, contents);
}

void hint_query(Call *call, uint64_t pool, uint32_t flags, uint32_t index) {
    hint_value(call, (uint64_t)flags << 32 | index);
    hint_object(call, OBJECT_TYPE_VkQueryPool, pool);
}

static void hint_views(Call *call, WireSpan attachments) {
    hint_value(call, attachments.count);
    for (uint32_t i = 0; i < attachments.count; i++)
        hint_object(call, OBJECT_TYPE_VkImageView,
                    ITEMS(call, attachments, WireVkRenderingAttachmentInfo)[i].imageView);
}

// For copies that hold no handle.
static void hint_words(Call *call, WireSpan span, size_t element_size) {
    hint_value(call, span.count);
    for (size_t i = 0; i < span.count * element_size / sizeof(uint32_t); i++)
        hint_value(call, ITEMS(call, span, uint32_t)[i]);
}

#define HINT_LINK(call, owner, Link) hint_words(call, (owner).Link, sizeof(Wire##Link))

void hint_rendering(Call *call, WireSpan copy) {
    WireVkRenderingInfo info = ITEM(call, copy, WireVkRenderingInfo);
    if (copy.count && !info.flags && !info.viewMask &&
        !info.VkRenderPassTileShadingCreateInfoQCOM.count)
        return;
    hint_words(call, copy, sizeof info);
    hint_views(call, info.pColorAttachments);
    hint_views(call, info.pDepthAttachment);
    hint_views(call, info.pStencilAttachment);
    HINT_LINK(call, info, VkMultisampledRenderToSingleSampledInfoEXT);
    HINT_LINK(call, info, VkRenderPassTileShadingCreateInfoQCOM);
}

uint64_t hint_continuation(Call *call, WireSpan begin_info) {
    WireVkCommandBufferBeginInfo begin = ITEM(call, begin_info, WireVkCommandBufferBeginInfo);
    if (!(begin.flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) ||
        !begin.pInheritanceInfo.count)
        return 0;
    WireVkCommandBufferInheritanceInfo info =
        *ITEMS(call, begin.pInheritanceInfo, WireVkCommandBufferInheritanceInfo);
    HINT_LINK(call, info, VkRenderPassTileShadingCreateInfoQCOM);
    hint_object(call, OBJECT_TYPE_VkRenderPass, info.renderPass);
    if (info.renderPass) {
        hint_object(call, OBJECT_TYPE_VkFramebuffer, info.framebuffer);
        hint_value(call, info.subpass);
        return info.framebuffer;
    }
    HINT_LINK(call, info, VkAttachmentSampleCountInfoAMD);
    HINT_LINK(call, info, VkCommandBufferInheritanceRenderingInfo);
    WireSpan rendering = info.VkCommandBufferInheritanceRenderingInfo;
    hint_words(
        call,
        ITEM(call, rendering, WireVkCommandBufferInheritanceRenderingInfo).pColorAttachmentFormats,
        sizeof(VkFormat));
    return 0;
}
