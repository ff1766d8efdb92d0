// Letting a call through unasked. src/engine/clearance.ts is the other half.
//
// A hook describes its call as steps, one for each object. If the checker has called them all clean
// before, each object moves to the state that its step leads to, and the call is only told.
// Otherwise it is asked, and the reply brings the steps that are clean. The primer has some
// already.
#pragma once

#include "channel/payload.h"
#include "clearance/buffers.h"
#include "clearance/semaphores.h"

typedef struct Steps {
    uint64_t digest; // Of the command and its arguments.
    uint32_t owner;  // The device's id. Each device has its own state ids and clean steps.
    bool is_primed;
    bool must_ask, is_empty;
    bool has_changed_semaphores; // As if the call were sure to go down.
    Moment listing;
    Payload changes; // Its owner finishes it.
    State created;   // The state of what the call creates, once that is known.
} Steps;

void steps_init(Steps *steps, uint32_t owner, bool is_primed, uint64_t digest);

// Adds to the digest something else that the verdict or a next state depends on. Call before
// adding steps.
void steps_consider(Steps *steps, uint64_t value);

// For what the checker flags as doubtful.
static inline void steps_doubt(Steps *steps, bool is_doubtful) {
    steps->must_ask |= is_doubtful;
}

// `subject` and `context` are state ids.
void steps_add(Steps *steps, uint32_t subject, uint32_t context, uint32_t flags);
// For a call whose steps have no object.
void steps_add_bare(Steps *steps, uint32_t flags);
// An object that the shim does not know is NULL, and asks.
void steps_add_pool(Steps *steps, const Pool *pool, uint32_t flags);
void steps_add_buffer(Steps *steps, Buffer *buffer, uint32_t context, uint32_t flags);
void steps_add_fence(Steps *steps, Fence *fence);

// Returns false, and changes nothing, unless every step is clean.
bool steps_take(Steps *steps);
// Takes over what the checker knows. Only right while it has read the whole log.
void steps_learn(Steps *steps, const WireReply *reply);
