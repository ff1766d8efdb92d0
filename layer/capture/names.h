// The handles and addresses in one call's arguments. Code that scripts/wire/naming.ts generates
// fills this in.
#pragma once

#include "capture/copier.h"
#include "tables.h"
#include "vulkan_extras.h"

enum {
    NAMES_IN_PLACE = 16
};

// What a push writes, in the terms of shadow/objects/descriptors.h.
typedef struct Pushed {
    uint64_t definition, bits;
} Pushed;

typedef struct Names {
    WireName *items;
    uint32_t count, capacity;
    bool overflowed;   // Past LIMIT_NAMES, or out of memory. That ends validation.
    bool has_pairings; // It draws with something whose descriptors had to be looked at.
    Pushed pushed;
    WireName first_items[NAMES_IN_PLACE];
} Names;

static inline void names_init(Names *names) {
    names->items = names->first_items;
    names->count = 0;
    names->capacity = NAMES_IN_PLACE;
    names->overflowed = names->has_pairings = false;
}

// Whether the name is about what is bound, so that its place among the others matters.
static inline bool is_binding(uint32_t role) {
    return role >= ROLE_PIPELINE;
}

// The bind points at which the command draws. Such a name is its last.
static inline uint32_t names_draw_points(const Names *names) {
    const WireName *last = names->count ? &names->items[names->count - 1] : NULL;
    return last && last->role == ROLE_DRAW ? (uint32_t)last->detail : 0;
}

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
    payload->overflowed |= names->overflowed;
    return payload_add(payload, names->items, names->count, sizeof *names->items);
}

// The rest are for the expressions in scripts/wire/naming-notes.ts.

static inline uint64_t query_range(uint32_t first, uint32_t count) {
    return (uint64_t)count << 32 | first;
}

// For an acceleration structure's geometry. Each element of `counts` leads to an array, whose
// elements are `stride` bytes long and begin with a number of primitives.
bool has_primitives(const void *counts, size_t stride, uint32_t info, uint32_t geometry);

// Whether the driver has written success to a VkBindMemoryStatus in that chain.
bool is_said_to_be_bound(const void *chain);

void name_shaders(Names *names, uint32_t place, uint32_t count, const void *stages,
                  const void *shaders);
