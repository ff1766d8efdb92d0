// What the checker has said of an object, and for how long the shim may believe it.
// Everything in this folder needs the lock, unless it says otherwise.
#pragma once

#include "shadow/handle_map.h"
#include "wire.h"

#include <stdbool.h>

#define LOAD(member) atomic_load_explicit(&(member), memory_order_relaxed)
#define STORE(member, value) atomic_store_explicit(&(member), value, memory_order_relaxed)

// Made by the checker (src/cache/verdict-cache.ts). An id of 0 is in no key, and so always asks.
typedef WireState State;

// Stamps what the shim learns, so that forgetting takes no search.
typedef uint64_t Tick;
Tick tick_now(void);

// After a mistake or a failure: every state and proof so far is void. Last uses and holds stay,
// since they only ever err towards asking.
void start_epoch(void);
extern _Atomic Tick epoch_start;

// Needs no lock.
static inline bool is_in_epoch(Tick since) {
    return since > LOAD(epoch_start);
}

// Once an instance has `always_ask`: leave nothing out on the word of the shadow state. Needs no
// lock.
extern atomic_bool always_asks;

// The place in the log of the last call. Needs no lock.
extern _Atomic uint64_t last_order;

// A state that changes. The atomics are for recording threads, which take no lock.
typedef struct CachedState {
    State state;
    _Atomic uint64_t command_mask;
    _Atomic Tick since;
} CachedState;

void cached_set(CachedState *cached, State state);

// Like map_add, but ends validation if memory has run out. The entry is zero but for its key.
void *remember_object(HandleMap *map, uint32_t owner, uint64_t handle);
// The same for malloc and calloc.
void *allocate_or_give_up(size_t size);
void *zeros_or_give_up(size_t size);
