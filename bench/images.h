// Textures, and a target to draw into.
#pragma once

#include "context.h"

enum {
    IMAGE_SIDE = 4
};

typedef struct Image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
} Image;

typedef struct Target {
    Image image;
    VkRenderPass pass;
    VkFramebuffer framebuffer;
} Target;

// Waits until it is in the layout for sampling.
Image create_texture(const Context *context, VkCommandPool pool);
void destroy_image(const Context *context, Image image);
VkSampler create_sampler(const Context *context);

Target create_target(const Context *context);
void destroy_target(const Context *context, Target target);
void begin_pass(VkCommandBuffer primary, const Target *target, VkSubpassContents contents);
// Begins a secondary that continues the target's pass.
void begin_in_pass(VkCommandBuffer secondary, const Target *target);
