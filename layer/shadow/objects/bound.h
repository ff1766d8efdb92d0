// What is bound in a recording, in order to tell which draws may meet an invalid descriptor and so
// have to ask. The checker follows the binds for itself: src/model/objects/bound.ts.
#pragma once

#include "capture/names.h"
#include "shadow/commands/seen.h"

enum {
    BOUND_SETS = 32,
    BOUND_SHADERS = 8 // By the bit of their stage. Later stages have no shader objects.
};

typedef struct BoundAtPoint {
    uint32_t set_mask, shader_mask; // Which elements of the arrays are valid.
    uint32_t changed_sets;          // Since the last draw.
    uint32_t push_number;
    Pushed pushed;      // To the set with that number.
    bool may_need_push; // A bound program has a layout with push descriptors.
    uint64_t pipeline;
    uint64_t sets[BOUND_SETS], shaders[BOUND_SHADERS];
} BoundAtPoint;

typedef struct Bound {
    uint32_t changed_points;
    bool is_incomplete; // Something is bound beyond the arrays.
    BoundAtPoint at[BIND_POINT_COUNT];
} Bound;

// Call these without the lock. `seen` remembers which sets the recording has drawn with, since only
// the first such draw is judged.

void bound_clear(Bound *bound);
// For a draw.
bool bound_is_doubtful(const Bound *bound, Seen *seen, uint32_t device, Names *names);
// Takes over what a command binds, or that it draws.
void bound_follow(Bound *bound, Seen *seen, uint32_t device, Names *names, const WireName *name);
