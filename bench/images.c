#include "images.h"

static const VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
static const VkImageSubresourceRange whole_image = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

static Image create_image(const Context *context, VkImageUsageFlags usage) {
    VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = format,
                              .extent = {IMAGE_SIDE, IMAGE_SIDE, 1},
                              .mipLevels = 1,
                              .arrayLayers = 1,
                              .samples = VK_SAMPLE_COUNT_1_BIT,
                              .usage = usage};
    Image image = {0};
    check(vkCreateImage(context->device, &info, NULL, &image.handle));
    VkMemoryRequirements needs = {0};
    vkGetImageMemoryRequirements(context->device, image.handle, &needs);
    image.memory = allocate_memory(context, needs.size);
    check(vkBindImageMemory(context->device, image.handle, image.memory, 0));
    VkImageViewCreateInfo view_info = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                       .image = image.handle,
                                       .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                       .format = format,
                                       .subresourceRange = whole_image};
    check(vkCreateImageView(context->device, &view_info, NULL, &image.view));
    return image;
}

Image create_texture(const Context *context, VkCommandPool pool) {
    Image image = create_image(context, VK_IMAGE_USAGE_SAMPLED_BIT);
    VkImageMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                    .dstAccessMask = VK_ACCESS_SHADER_READ_BIT,
                                    .newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                                    .image = image.handle,
                                    .subresourceRange = whole_image};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    allocate(context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &commands);
    begin(commands, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                         VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    check(vkEndCommandBuffer(commands));
    submit_and_wait(context, 1, &commands);
    vkFreeCommandBuffers(context->device, pool, 1, &commands);
    return image;
}

void destroy_image(const Context *context, Image image) {
    vkDestroyImageView(context->device, image.view, NULL);
    vkDestroyImage(context->device, image.handle, NULL);
    vkFreeMemory(context->device, image.memory, NULL);
}

VkSampler create_sampler(const Context *context) {
    VkSamplerCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    VkSampler sampler = VK_NULL_HANDLE;
    check(vkCreateSampler(context->device, &info, NULL, &sampler));
    return sampler;
}

static VkRenderPass create_pass(const Context *context) {
    VkAttachmentDescription attachment = {.format = format,
                                          .samples = VK_SAMPLE_COUNT_1_BIT,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                          .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                          .finalLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkAttachmentReference reference = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &reference};
    VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                   .attachmentCount = 1,
                                   .pAttachments = &attachment,
                                   .subpassCount = 1,
                                   .pSubpasses = &subpass};
    VkRenderPass pass = VK_NULL_HANDLE;
    check(vkCreateRenderPass(context->device, &info, NULL, &pass));
    return pass;
}

Target create_target(const Context *context) {
    Target target = {.image = create_image(context, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT),
                     .pass = create_pass(context)};
    VkFramebufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                    .renderPass = target.pass,
                                    .attachmentCount = 1,
                                    .pAttachments = &target.image.view,
                                    .width = IMAGE_SIDE,
                                    .height = IMAGE_SIDE,
                                    .layers = 1};
    check(vkCreateFramebuffer(context->device, &info, NULL, &target.framebuffer));
    return target;
}

void destroy_target(const Context *context, Target target) {
    vkDestroyFramebuffer(context->device, target.framebuffer, NULL);
    vkDestroyRenderPass(context->device, target.pass, NULL);
    destroy_image(context, target.image);
}

void begin_pass(VkCommandBuffer primary, const Target *target, VkSubpassContents contents) {
    VkRenderPassBeginInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                  .renderPass = target->pass,
                                  .framebuffer = target->framebuffer,
                                  .renderArea.extent = {IMAGE_SIDE, IMAGE_SIDE}};
    vkCmdBeginRenderPass(primary, &info, contents);
}

void begin_in_pass(VkCommandBuffer secondary, const Target *target) {
    VkCommandBufferInheritanceInfo inheritance = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO,
        .renderPass = target->pass,
        .framebuffer = target->framebuffer};
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT |
                                              VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
                                     .pInheritanceInfo = &inheritance};
    check(vkBeginCommandBuffer(secondary, &info));
}
