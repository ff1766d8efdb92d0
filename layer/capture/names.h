// The handles and addresses in one call's arguments. Code that scripts/wire/naming.ts generates
// fills this in.
#pragma once

#include "capture/copier.h"
#include "vulkan_extras.h"

enum {
    NAMES_IN_PLACE = 16
};

// The bind points at which shaders use descriptor sets. A set of them is a mask of `1 << point`.
typedef enum BindPoint {
    BIND_POINT_GRAPHICS,
    BIND_POINT_COMPUTE,
    BIND_POINT_RAY_TRACING,
    BIND_POINT_SUBPASS_SHADING,
    BIND_POINT_EXECUTION_GRAPH,
    BIND_POINT_COUNT
} BindPoint;

typedef struct Names {
    WireName *items;
    uint32_t count, capacity;
    uint32_t draws_at; // The bind points whose shaders the command runs.
    bool unbinds_sets;
    WireName first_items[NAMES_IN_PLACE];
} Names;

static inline void names_init(Names *names) {
    names->items = names->first_items;
    names->count = names->draws_at = 0;
    names->capacity = NAMES_IN_PLACE;
    names->unbinds_sets = false;
}

// False past LIMIT_NAMES, or if memory has run out.
bool names_grow(Names *names);
void names_free(Names *names);

// Takes the members of a WireName. A function would build it on the stack and copy it in wider
// pieces, which stalls the processor for longer than the rest of a command takes.
#define NAMES_ADD(names, ...)                                                                      \
    do {                                                                                           \
        if ((names)->count < (names)->capacity || names_grow(names))                               \
            (names)->items[(names)->count++] = (WireName){__VA_ARGS__};                            \
    } while (0)

static inline void names_finish(Names *names) {
    if (names->capacity > NAMES_IN_PLACE)
        names_free(names);
}

static inline WireSpan names_copy(const Names *names, Payload *payload) {
    return payload_add(payload, names->items, names->count, sizeof *names->items);
}

// The rest are for the expressions in scripts/wire/naming-notes.ts.

// From a VkPipelineBindPoint, and from VkShaderStageFlags.
uint32_t points_named(uint32_t pipeline_bind_point);
uint32_t points_of_stages(uint32_t stages);

static inline uint64_t query_range(uint32_t first, uint32_t count) {
    return (uint64_t)count << 32 | first;
}

// For an acceleration structure's geometry. Each element of `counts` leads to an array, whose
// elements are `stride` bytes long and begin with a number of primitives.
bool has_primitives(const void *counts, size_t stride, uint32_t info, uint32_t geometry);

void name_shaders(Names *names, uint32_t place, uint32_t count, const void *stages,
                  const void *shaders);
