// Render passes, framebuffers and dynamic rendering. Every attachment stays in the general layout.
#include "puppet.h"

static const VkRect2D area = {{0, 0}, {IMAGE_SIDE, IMAGE_SIDE}};

// From items such as "0:1", which are the source and the destination subpass.
static VkSubpassDependency *dependencies_of(List items) {
    VkSubpassDependency *dependencies = scratch(items.count * sizeof *dependencies);
    for (uint32_t i = 0; i < items.count; i++) {
        const char *destination = cut(items.items[i], ':', "0");
        dependencies[i] =
            (VkSubpassDependency){.srcSubpass = (uint32_t)evaluate(items.items[i]),
                                  .dstSubpass = (uint32_t)evaluate(destination),
                                  .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                  .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                  .dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT};
    }
    return dependencies;
}

// Each subpass draws to all the attachments.
static VkResult create_render_pass(void) {
    const char *name = operand();
    Formats colours = formats("rgba");
    bool loads = flag("loads");
    VkAttachmentDescription *attachments = scratch(colours.count * sizeof *attachments);
    VkAttachmentReference *references = scratch(colours.count * sizeof *references);
    for (uint32_t i = 0; i < colours.count; i++) {
        attachments[i] = (VkAttachmentDescription){
            .format = colours.items[i],
            .samples = number32("samples", VK_SAMPLE_COUNT_1_BIT),
            .loadOp = loads ? VK_ATTACHMENT_LOAD_OP_LOAD : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
            .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
            .initialLayout = loads ? VK_IMAGE_LAYOUT_GENERAL : VK_IMAGE_LAYOUT_UNDEFINED,
            .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
        references[i] = (VkAttachmentReference){i, VK_IMAGE_LAYOUT_GENERAL};
    }
    uint32_t count = number32("subpasses", 1);
    VkSubpassDescription *subpasses = scratch(count * sizeof *subpasses);
    for (uint32_t i = 0; i < count; i++)
        subpasses[i] = (VkSubpassDescription){.colorAttachmentCount = colours.count,
                                              .pColorAttachments = references};
    List dependencies = split(text("dependencies", NULL));
    VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                   .attachmentCount = colours.count,
                                   .pAttachments = attachments,
                                   .subpassCount = count,
                                   .pSubpasses = subpasses,
                                   .dependencyCount = dependencies.count,
                                   .pDependencies = dependencies_of(dependencies)};
    return create("vkCreateRenderPass", VK_OBJECT_TYPE_RENDER_PASS, name, &info);
}

static const void *describe_attachments(List views) {
    VkFramebufferAttachmentImageInfo *images = scratch(views.count * sizeof *images);
    for (uint32_t i = 0; i < views.count; i++) {
        const VkFormat *format = (VkFormat *)&object_named(views.items[i])->kind;
        images[i] = (VkFramebufferAttachmentImageInfo){
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENT_IMAGE_INFO,
            .usage = usage_of(*format),
            .width = IMAGE_SIDE,
            .height = IMAGE_SIDE,
            .layerCount = 1,
            .viewFormatCount = 1,
            .pViewFormats = format};
    }
    VkFramebufferAttachmentsCreateInfo *info = scratch(sizeof *info);
    *info = (VkFramebufferAttachmentsCreateInfo){
        VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, NULL, views.count, images};
    return info;
}

// An imageless one takes only the formats of the views, but still points at them.
static VkResult create_framebuffer(void) {
    const char *name = operand();
    VkRenderPass pass = object_named(operand())->handle;
    List views = split(operand());
    bool imageless = flag("imageless");
    VkFramebufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                    .pNext = imageless ? describe_attachments(views) : NULL,
                                    .flags = imageless ? VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT : 0,
                                    .renderPass = pass,
                                    .attachmentCount = views.count,
                                    .pAttachments = pointer("array", (void *)handles_of(views)),
                                    .width = IMAGE_SIDE,
                                    .height = IMAGE_SIDE,
                                    .layers = 1};
    return create("vkCreateFramebuffer", VK_OBJECT_TYPE_FRAMEBUFFER, name, &info);
}

static VkSubpassBeginInfo subpass_begin(void) {
    return (VkSubpassBeginInfo){VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO, NULL,
                                number32("contents", 0)};
}

static const VkSubpassEndInfo subpass_end = {VK_STRUCTURE_TYPE_SUBPASS_END_INFO, NULL};

static VkResult begin_pass(void) {
    Object *buffer = object_named(operand());
    VkRenderPass pass = object_named(operand())->handle;
    List views = split(text("views", NULL));
    VkRenderPassAttachmentBeginInfo attachments = {
        VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO, chain("chain"), views.count,
        (VkImageView *)handles_of(views)};
    VkRenderPassBeginInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                  .pNext = views.count ? &attachments : attachments.pNext,
                                  .renderPass = pass,
                                  .framebuffer = object_named(operand())->handle,
                                  .renderArea = area};
    VkSubpassBeginInfo subpass = subpass_begin();
    if (flag("v2"))
        RECORD(buffer, vkCmdBeginRenderPass2, pointer("info", &info), &subpass);
    else
        RECORD(buffer, vkCmdBeginRenderPass, pointer("info", &info), subpass.contents);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult next_subpass(void) {
    Object *buffer = object_named(operand());
    VkSubpassBeginInfo subpass = subpass_begin();
    if (flag("v2"))
        RECORD(buffer, vkCmdNextSubpass2, &subpass, &subpass_end);
    else
        RECORD(buffer, vkCmdNextSubpass, subpass.contents);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult end_pass(void) {
    Object *buffer = object_named(operand());
    if (flag("v2"))
        RECORD(buffer, vkCmdEndRenderPass2, &subpass_end);
    else
        ON_DEVICE(buffer->parent, vkCmdEndRenderPass)(buffer->handle);
    return (VkResult)RETURNS_NOTHING;
}

// From items such as "view" and "view:resolved".
static VkRenderingAttachmentInfo *rendering_attachments(List items) {
    VkRenderingAttachmentInfo *infos = scratch(items.count * sizeof *infos);
    for (uint32_t i = 0; i < items.count; i++) {
        const char *resolved = cut(items.items[i], ':', NULL);
        infos[i] = (VkRenderingAttachmentInfo){
            .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
            .imageView = object_named(items.items[i])->handle,
            .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
            .resolveMode = resolved ? number32("resolveMode", VK_RESOLVE_MODE_AVERAGE_BIT) : 0,
            .resolveImageView = resolved ? object_named(resolved)->handle : NULL,
            .resolveImageLayout = VK_IMAGE_LAYOUT_GENERAL,
            .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE};
    }
    return items.count ? infos : NULL;
}

static VkResult begin_rendering(void) {
    Object *buffer = object_named(operand());
    List colours = split(operand());
    VkRenderingInfo info = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                            .pNext = chain("chain"),
                            .flags = number32("flags", 0),
                            .renderArea = area,
                            .layerCount = 1,
                            .viewMask = number32("viewMask", 0),
                            .colorAttachmentCount = colours.count,
                            .pColorAttachments = pointer("array", rendering_attachments(colours)),
                            .pDepthAttachment = rendering_attachments(split(text("depth", NULL)))};
    RECORD(buffer, vkCmdBeginRendering, pointer("info", &info));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult end_rendering(void) {
    Object *buffer = object_named(operand());
    ON_DEVICE(buffer->parent, vkCmdEndRendering)(buffer->handle);
    return (VkResult)RETURNS_NOTHING;
}

const Verb pass_verbs[] = {
    {"render-pass", create_render_pass},
    {"framebuffer", create_framebuffer},
    {"begin-pass", begin_pass},
    {"next-subpass", next_subpass},
    {"end-pass", end_pass},
    {"begin-rendering", begin_rendering},
    {"end-rendering", end_rendering},
    {0},
};
