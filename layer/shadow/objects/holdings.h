// What a recording holds. Most recordings are discarded before anything that they hold changes, so
// the checker is told of their holds only when that happens.
#pragma once

#include "shadow/objects/graph.h"

// Part of a command buffer.
typedef struct Holdings {
    Edge *edges;
    Edge *parked; // Some of those, from a change that invalidates it until the checker next
                  // corrects it.
    struct Scratch *_Atomic scratch; // From the first command that names something, to the end.
    atomic_bool may_have_lost;       // Something that it has named may not be there.
    WireHold *untold;
    uint32_t untold_count, capacity;
} Holdings;

// The buffer that has them.
typedef struct Owner {
    uint64_t buffer;
    uint32_t device;
} Owner;

// With `with_stack` the checker is told at once, along with this thread's stack.
void holdings_add(Holdings *holdings, Owner owner, const WireHold *holds, uint32_t count,
                  bool with_stack);
void holdings_tell(Holdings *holdings, Owner owner);
void holdings_tell_all_from_now(void);
// Takes one of its edges out of the way of later changes, and puts all such back.
void holdings_park(Holdings *holdings, Edge *edge);
void holdings_unpark(Holdings *holdings);
// Keeps its memory for the next recording.
void holdings_clear(Holdings *holdings);
void holdings_finish(Holdings *holdings);
