// The pipelines, shader objects and sets that are bound in a recording. Only the shim follows
// this: the checker hears which set a draw uses with which pipeline or shader.
#pragma once

#include "capture/names.h"

enum {
    BOUND_SETS = 32,
    BOUND_SHADERS = 8 // By the bit of their stage. Later stages have no shader objects.
};

typedef struct BoundAtPoint {
    uint32_t set_mask, shader_mask; // Which elements below are valid.
    uint32_t changed_sets;          // Since the last draw.
    uint64_t pipeline;
    uint64_t sets[BOUND_SETS], shaders[BOUND_SHADERS];
} BoundAtPoint;

typedef struct Bound {
    uint32_t changed_points;
    BoundAtPoint at[BIND_POINT_COUNT];
} Bound;

// None of these needs the lock.

void bound_clear(Bound *bound);
// Takes over what a command binds and unbinds, or that it draws.
void bound_follow(Bound *bound, const Names *names);
// For a draw: adds a name for each pair of a set and a program that may be new.
void bound_add_uses(const Bound *bound, Names *names);
