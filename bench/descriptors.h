// Descriptor sets of one binding, which holds a uniform buffer or textures.
#pragma once

#include "context.h"

#define UNIFORM_DESCRIPTOR VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
#define TEXTURE_DESCRIPTOR VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER

typedef struct SetShape {
    VkDescriptorType type;
    uint32_t count;
    // Partially bound, and updated while in use.
    VkBool32 bindless;
} SetShape;

extern const SetShape one_uniform, one_texture;

VkDescriptorSetLayout create_set_layout(const Context *context, SetShape shape);
VkDescriptorPool create_set_pool(const Context *context, SetShape shape, uint32_t sets);
VkDescriptorSet allocate_set(const Context *context, VkDescriptorPool pool,
                             VkDescriptorSetLayout layout);
void write_uniform(const Context *context, VkDescriptorSet set, VkBuffer buffer);
void write_texture(const Context *context, VkDescriptorSet set, uint32_t element, VkSampler sampler,
                   VkImageView view);
