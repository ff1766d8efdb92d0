// Hints: what goes into the digest of a call that describes a pass or a query. The checker reads
// only the copies. Two calls that get one digest must give it the same facts
// (src/engine/scope-facts.ts), so an object stands here by its shape, which like objects share. A
// plain pass adds nothing, so that the precomputed cache can know it.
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

// Of the copy of the create info, which ends the payload.
static uint64_t digest_of_info(const Call *call) {
    const Payload *payload = &call->record.payload;
    uint64_t digest = call_command(call);
    for (size_t at = ARGUMENTS(call, Creation)->infos.offset & ~7U; at < payload->size;
         at += sizeof(uint64_t))
        digest = digest_with(digest, READ(uint64_t, payload->bytes + at));
    return digest;
}

// The copies of both versions begin alike, and so do those of their dependencies.
static bool is_plain_pass(const Call *call, WireSpan info) {
    bool is_first = call_command(call) == COMMAND_vkCreateRenderPass;
    WireVkRenderPassCreateInfo pass = ITEM(call, info, WireVkRenderPassCreateInfo);
    bool may_have_views = is_first
                              ? pass.VkRenderPassMultiviewCreateInfo.count
                              : ITEM(call, pass.pSubpasses, WireVkSubpassDescription2).viewMask;
    bool is_plain = pass.pSubpasses.count == 1 && !may_have_views &&
                    !pass.VkRenderPassTileShadingCreateInfoQCOM.count;
    size_t size = is_first ? sizeof(WireVkSubpassDependency) : sizeof(WireVkSubpassDependency2);
    for (size_t i = 0; i < pass.pDependencies.count; i++) {
        WireVkSubpassDependency dependency =
            READ(WireVkSubpassDependency, ITEMS(call, pass.pDependencies, char) + i * size);
        is_plain &= dependency.srcSubpass != dependency.dstSubpass;
    }
    return is_plain;
}

uint64_t hint_shape(const Call *call, uint32_t index) {
    WireSpan infos = ARGUMENTS(call, Creation)->infos;
    switch (ARGUMENTS(call, Creation)->type) {
    case OBJECT_TYPE_VkImage:
        return infos.count ? ITEMS(call, infos, WireVkImageCreateInfo)->samples
                           : VK_SAMPLE_COUNT_1_BIT;
    case OBJECT_TYPE_VkImageView:
        return ITEM(call, infos, WireVkImageViewCreateInfo).format;
    case OBJECT_TYPE_VkSwapchainKHR:
        return infos.count &&
               holds_semaphores(
                   ITEMS(call, infos, WireVkSwapchainCreateInfoKHR)[index].presentMode);
    case OBJECT_TYPE_VkQueryPool:
        return digest_of_info(call);
    case OBJECT_TYPE_VkRenderPass:
        return digest_of_info(call) << 1 | (is_plain_pass(call, infos) ? IS_PLAIN : 0);
    default:
        return 0;
    }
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
