// A compute pipeline that reads one uniform buffer, and descriptor sets for it.
#pragma once

#include "context.h"

typedef struct Pipeline {
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkPipeline handle;
} Pipeline;

Pipeline create_pipeline(const Context *context);
void allocate_sets(const Context *context, const Pipeline *pipeline, uint32_t count,
                   VkDescriptorSet *sets);
void write_set(const Context *context, VkDescriptorSet set, VkBuffer uniforms);
