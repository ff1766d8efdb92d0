#include "capture/names.h"

#include <stdlib.h>

bool names_grow(Names *names) {
    size_t capacity = (size_t)4 * names->capacity;
    WireName *items = capacity <= LIMIT_NAMES ? malloc(capacity * sizeof *items) : NULL;
    names->overflowed |= !items;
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

bool is_said_to_be_bound(const void *chain) {
    const void *result = READ_LINK(BindMemoryStatus, chain, STYPE_BindMemoryStatus).pResult;
    return may_read(result, sizeof(VkResult)) && READ(VkResult, result) == VK_SUCCESS;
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
