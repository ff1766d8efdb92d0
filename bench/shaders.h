// The workloads' shaders. Each only loads its descriptor: a layer checks just those that a shader
// uses, and a read needs no barrier between draws.
#pragma once

#include "context.h"

typedef enum Shader {
    // A uniform buffer at set 0, binding 0.
    SHADER_COMPUTE,
    SHADER_VERTEX,
    // A texture at set 1, binding 0.
    SHADER_FRAGMENT,
    // The first of an array of textures there, which has no fixed size.
    SHADER_BINDLESS_FRAGMENT,
} Shader;

// Goes into the code, so that a cache of shaders sees a new one.
extern uint32_t shader_variant;

// The caller destroys its module.
VkPipelineShaderStageCreateInfo create_stage(const Context *context, Shader shader);
