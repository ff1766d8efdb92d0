// Commands on the wrong side of a pass, and secondaries for another. Usage: scopes FUNCTION
// In each function, the finding must name the line that is marked "mend".
#include "app.h"

#include <stdlib.h>
#include <string.h>

// clang-format off
#define BEGIN_RENDERING(buffer, contents) \
    vkCmdBeginRendering(buffer, &(VkRenderingInfo){.sType = VK_STRUCTURE_TYPE_RENDERING_INFO, .flags = (contents), .renderArea = {.extent = {4, 4}}, \
        .layerCount = 1, .colorAttachmentCount = 2, .pColorAttachments = attachments})
#define CONTINUE(buffer, formats) \
    vkBeginCommandBuffer(buffer, &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, \
        &(VkCommandBufferInheritanceInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, \
            .pNext = &(VkCommandBufferInheritanceRenderingInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO, \
                .colorAttachmentCount = 2, .pColorAttachmentFormats = (formats), .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT}}})
// clang-format on

static VkRenderingAttachmentInfo attachments[2];
static VkCommandBuffer frame, scene;

static VkRenderingAttachmentInfo new_attachment(VkFormat format) {
    VkImageCreateInfo image = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                               .imageType = VK_IMAGE_TYPE_2D,
                               .format = format,
                               .extent = {4, 4, 1},
                               .mipLevels = 1,
                               .arrayLayers = 1,
                               .samples = VK_SAMPLE_COUNT_1_BIT,
                               .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    VkImageViewCreateInfo view = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                  .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                  .format = format,
                                  .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCreateImage(device, &image, NULL, &view.image);
    VkMemoryAllocateInfo size = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, 4096, 0};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    vkAllocateMemory(device, &size, NULL, &memory);
    vkBindImageMemory(device, view.image, memory, 0);
    VkRenderingAttachmentInfo attachment = {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                            .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    vkCreateImageView(device, &view, NULL, &attachment.imageView);
    return attachment;
}

static void start_frame(void) {
    attachments[0] = new_attachment(VK_FORMAT_R8G8B8A8_UNORM);
    attachments[1] = new_attachment(VK_FORMAT_R16G16B16A16_SFLOAT);
    CREATE_POOL(pool, 0, 0);
    frame = new_buffer(pool, PRIMARY, "frame");
    scene = new_buffer(pool, SECONDARY, "scene");
    BEGIN(frame, 0);
}

static void leave_pass_open(void) {
    BEGIN_RENDERING(frame, 0); // mend
    vkCmdDraw(frame, 3, 1, 0, 0);
    vkEndCommandBuffer(frame);
    SUBMIT(frame, VK_NULL_HANDLE);
}

static void draw_after_pass(void) {
    BEGIN_RENDERING(frame, 0);
    vkCmdDraw(frame, 3, 1, 0, 0);
    vkCmdEndRendering(frame); // mend
    vkCmdDraw(frame, 6, 1, 0, 0);
    vkEndCommandBuffer(frame);
}

static void inherit_other_format(void) {
    VkFormat formats[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM};
    CONTINUE(scene, formats); // mend
    vkCmdDraw(scene, 3, 1, 0, 0);
    vkEndCommandBuffer(scene);
    BEGIN_RENDERING(frame, VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT); // pass
    vkCmdExecuteCommands(frame, 1, &scene);
    vkCmdEndRendering(frame);
    vkEndCommandBuffer(frame);
}

// Draws two findings, and so has no golden file.
static void forget_to_begin(void) {
    for (int i = 0; i < 500; i++)
        vkCmdDraw(frame, 3, 1, 0, 0); // draws
    BEGIN_RENDERING(frame, 0);
    vkCmdDraw(frame, 3, 1, 0, 0);
    vkCmdEndRendering(frame);
    BEGIN_RENDERING(frame, 0); // last pass
    vkEndCommandBuffer(frame);
}

// Its first finding can be muted, which must not hide the second.
static void forget_to_end(void) {
    VkEvent event = VK_NULL_HANDLE;
    vkCreateEvent(device, &(VkEventCreateInfo){.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO}, NULL,
                  &event);
    BEGIN_RENDERING(frame, 0);
    vkCmdSetEvent(frame, event, VK_PIPELINE_STAGE_TRANSFER_BIT);
    vkEndCommandBuffer(frame);
}

#define MISTAKE(function)                                                                          \
    { #function, function }

static const struct {
    const char *name;
    void (*make)(void);
} mistakes[] = {
    MISTAKE(leave_pass_open),         MISTAKE(draw_after_pass),
    MISTAKE(inherit_other_format),    {"forget_to_begin", forget_to_begin},
    {"forget_to_end", forget_to_end},
};

int main(int count, char **arguments) {
    if (count < 2)
        return EXIT_FAILURE;
    start_app_with(&(VkPhysicalDeviceDynamicRenderingFeatures){
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES, NULL, VK_TRUE});
    start_frame();
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++)
        if (strcmp(mistakes[i].name, arguments[1]) == 0)
            mistakes[i].make();
    return EXIT_SUCCESS;
}
