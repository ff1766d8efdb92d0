// Letting a call through unasked. src/cache/verdict-cache.ts is the other half.
//
// A hook describes its call as keys, one for each object. If all are in the cache, each object
// moves to the state in its key's entry, and the call is only told. Otherwise it is asked, and the
// reply brings the entries. Some are precomputed.
#pragma once

#include "channel/payload.h"
#include "shadow/commands/buffers.h"
#include "shadow/sync/semaphores.h"

typedef struct Lookup {
    uint64_t digest; // Of the command and its arguments.
    uint32_t owner;  // The device's id. Each device has its own state ids and cache entries.
    bool is_precomputed;
    bool must_ask, is_empty;
    bool has_changed_semaphores; // As if the call were sure to go down.
    Tick listing;
    Payload changes; // Its owner finishes it.
    State created;   // The state of what the call creates, once that is known.
} Lookup;

void lookup_init(Lookup *lookup, uint32_t owner, bool is_precomputed, uint64_t digest);

// Adds to the digest something else that the verdict or a next state depends on. Call before
// adding keys.
void lookup_mix_in(Lookup *lookup, uint64_t value);

// For what the checker's keys flag as a fault.
static inline void lookup_ask_if(Lookup *lookup, bool is_doubtful) {
    lookup->must_ask |= is_doubtful;
}

// `subject` and `context` are state ids.
void lookup_add(Lookup *lookup, uint32_t subject, uint32_t context, uint32_t flags);
// For a call whose keys have no object.
void lookup_add_bare(Lookup *lookup, uint32_t flags);
// An object that the shim does not know is NULL, and asks.
void lookup_add_pool(Lookup *lookup, const Pool *pool, uint32_t flags);
void lookup_add_buffer(Lookup *lookup, CommandBuffer *buffer, uint32_t context, uint32_t flags);
void lookup_add_fence(Lookup *lookup, Fence *fence);

// Returns false, and changes nothing, unless every key is cached.
bool lookup_take(Lookup *lookup);
// Takes over what the checker knows. Only right while it has read the whole log.
void lookup_learn(Lookup *lookup, const WireReply *reply);
