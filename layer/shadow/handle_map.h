// A hash table of the shim's objects, which can be read without the lock.
//
// Such a read may meet an entry that has just been removed. So entries and outgrown slot arrays are
// never returned to malloc: a removed entry waits on a list for the next object of its kind.
#pragma once

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

// The first member of every object in a map.
typedef struct Entry {
    _Atomic uint64_t handle;
    _Atomic uint32_t owner; // The device's id, since two devices may use the same handle value.
    struct Entry *next_spare;
} Entry;

typedef struct Slots {
    size_t mask;
    struct Slots *outgrown;
    Entry *_Atomic entries[];
} Slots;

typedef struct HandleMap {
    size_t entry_size;
    Slots *_Atomic slots;
    size_t count;
    Entry *spares;
} HandleMap;

static inline size_t map_hash(uint64_t handle) {
    return (size_t)((handle * 0x9E3779B97F4A7C15U) >> 32);
}

// Without the lock, this may miss an entry that another thread is moving. See map_find.
static inline void *map_peek(HandleMap *map, uint32_t owner, uint64_t handle) {
    Slots *slots = atomic_load_explicit(&map->slots, memory_order_acquire);
    // A removed entry has the handle 0.
    if (!slots || !handle)
        return NULL;
    for (size_t i = map_hash(handle);; i++) {
        Entry *entry = atomic_load_explicit(&slots->entries[i & slots->mask], memory_order_acquire);
        if (!entry || (entry->handle == handle && entry->owner == owner))
            return entry;
    }
}

// Call without the lock. Never misses.
void *map_find(HandleMap *map, uint32_t owner, uint64_t handle);

// The rest need the lock.

// Returns an entry whose other members are zero, or NULL if memory ran out. The key
// must not be in the map.
void *map_add(HandleMap *map, uint32_t owner, uint64_t handle);
// Does nothing if the entry is not in the map.
void map_unlist(HandleMap *map, Entry *entry);
// Unlists the entry and keeps it for reuse.
void map_remove(HandleMap *map, Entry *entry);

// A walk over a map's entries. The one that it stands on may be removed, but no other.
typedef struct MapWalk {
    HandleMap *map;
    size_t slot;
    void *entry;
} MapWalk;

// Moves to the next entry, and returns it. NULL at the end.
void *map_next(MapWalk *walk);
