// Pipelines whose shaders use every set of their layout.
#pragma once

#include "descriptors.h"

// The numbers of the sets. A compute pipeline has only the first.
enum {
    UNIFORM_SET,
    TEXTURE_SET,
    SET_COUNT
};

typedef struct Pipeline {
    VkDescriptorSetLayout set_layouts[SET_COUNT];
    VkPipelineLayout layout;
    VkPipeline handle;
} Pipeline;

Pipeline create_compute_pipeline(const Context *context);
Pipeline create_graphics_pipeline(const Context *context, VkRenderPass pass, SetShape textures);
void destroy_pipeline(const Context *context, const Pipeline *pipeline);
