#include "capture/names.h"

#include <stdlib.h>

// Newer than the headers of Debian 12.
enum {
    PIPELINE_BIND_POINT_EXECUTION_GRAPH = 1000134000,
    GRAPHICS_STAGES = 0x800DF,
    RAY_TRACING_STAGES = 0x3F00
};

bool names_grow(Names *names) {
    size_t capacity = (size_t)4 * names->capacity;
    WireName *items = capacity <= LIMIT_NAMES ? malloc(capacity * sizeof *items) : NULL;
    if (!items)
        return false;
    memcpy(items, names->items, names->count * sizeof *items);
    names_finish(names);
    names->items = items;
    names->capacity = (uint32_t)capacity;
    return true;
}

void names_free(Names *names) {
    free(names->items);
}

uint32_t points_named(uint32_t pipeline_bind_point) {
    switch (pipeline_bind_point) {
    case VK_PIPELINE_BIND_POINT_GRAPHICS:
        return 1U << BIND_POINT_GRAPHICS;
    case VK_PIPELINE_BIND_POINT_COMPUTE:
        return 1U << BIND_POINT_COMPUTE;
    case VK_PIPELINE_BIND_POINT_RAY_TRACING_KHR:
        return 1U << BIND_POINT_RAY_TRACING;
    case VK_PIPELINE_BIND_POINT_SUBPASS_SHADING_HUAWEI:
        return 1U << BIND_POINT_SUBPASS_SHADING;
    case PIPELINE_BIND_POINT_EXECUTION_GRAPH:
        return 1U << BIND_POINT_EXECUTION_GRAPH;
    default:
        return 0;
    }
}

uint32_t points_of_stages(uint32_t stages) {
    return (stages & GRAPHICS_STAGES ? 1U << BIND_POINT_GRAPHICS : 0) |
           (stages & VK_SHADER_STAGE_COMPUTE_BIT ? 1U << BIND_POINT_COMPUTE : 0) |
           (stages & RAY_TRACING_STAGES ? 1U << BIND_POINT_RAY_TRACING : 0) |
           (stages & VK_SHADER_STAGE_SUBPASS_SHADING_BIT_HUAWEI ? 1U << BIND_POINT_SUBPASS_SHADING
                                                                : 0);
}

bool has_primitives(const void *counts, size_t stride, uint32_t info, uint32_t geometry) {
    if (!counts)
        return false;
    const char *of_info = READ_OR_0(const char *, (const char *)counts + info * sizeof(void *));
    return of_info && READ_OR_0(uint32_t, of_info + geometry * stride);
}

// Without `shaders`, the command unbinds those stages.
void name_shaders(Names *names, uint32_t place, uint32_t count, const void *stages,
                  const void *shaders) {
    uint32_t with_stage = elements_to_read(stages, count, sizeof(uint32_t));
    uint32_t with_shader = elements_to_read(shaders, count, sizeof(uint64_t));
    for (uint32_t i = 0; i < with_stage || i < with_shader; i++) {
        uint32_t stage = with_stage ? READ(uint32_t, (const uint32_t *)stages + i) : 0;
        uint64_t shader = with_shader ? READ(uint64_t, (const uint64_t *)shaders + i) : 0;
        NAMES_ADD(names, .handle = shader, .detail = points_of_stages(stage),
                  .type = OBJECT_TYPE_VkShaderEXT, .role = ROLE_SHADER,
                  .slot = stage ? (uint32_t)__builtin_ctz(stage) : 0, .place = shader ? place : 0,
                  .outer_index = i);
    }
}
