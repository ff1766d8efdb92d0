#include "shadow/handle_map.h"

#include "os/os.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64,
    CACHE_LINE = 64
};

void *map_find(HandleMap *map, uint32_t owner, uint64_t handle) {
    void *entry = map_peek(map, owner, handle);
    if (entry || !handle)
        return entry;
    os_lock();
    entry = map_peek(map, owner, handle);
    os_unlock();
    return entry;
}

static void publish(Slots *slots, size_t index, Entry *entry) {
    atomic_store_explicit(&slots->entries[index & slots->mask], entry, memory_order_release);
}

static void place(Slots *slots, Entry *entry) {
    size_t i = map_hash(entry->handle);
    while (slots->entries[i & slots->mask])
        i++;
    publish(slots, i, entry);
}

static bool make_room(HandleMap *map) {
    Slots *old = map->slots;
    if (old && 2 * (map->count + 1) <= old->mask)
        return true;
    size_t capacity = old ? 2 * (old->mask + 1) : FIRST_CAPACITY;
    Slots *slots = calloc(1, sizeof *slots + capacity * sizeof(Entry *));
    if (!slots)
        return false;
    slots->mask = capacity - 1;
    slots->outgrown = old;
    for (size_t i = 0; old && i <= old->mask; i++) {
        if (old->entries[i])
            place(slots, old->entries[i]);
    }
    map->slots = slots;
    return true;
}

// Whole cache lines, since threads that record side by side each write to their own entries.
static Entry *new_entry(HandleMap *map) {
    Entry *entry = map->spares;
    if (entry) {
        map->spares = entry->next_spare;
        memset(entry + 1, 0, map->entry_size - sizeof *entry);
        return entry;
    }
    size_t size = (map->entry_size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    entry = os_allocate_aligned(CACHE_LINE, size);
    return entry ? memset(entry, 0, size) : NULL;
}

void *map_add(HandleMap *map, uint32_t owner, uint64_t handle) {
    Entry *entry = make_room(map) ? new_entry(map) : NULL;
    if (!entry)
        return NULL;
    // In this order, so that no reader pairs the new handle with the old owner.
    atomic_store_explicit(&entry->owner, owner, memory_order_relaxed);
    atomic_store_explicit(&entry->handle, handle, memory_order_release);
    place(map->slots, entry);
    map->count++;
    return entry;
}

void map_unlist(HandleMap *map, Entry *entry) {
    Slots *slots = map->slots;
    size_t hole = map_hash(entry->handle);
    for (; slots->entries[hole & slots->mask] != entry; hole++) {
        if (!slots->entries[hole & slots->mask])
            return;
    }
    // Close the gap with each later entry whose search would otherwise end there.
    for (size_t i = hole + 1; slots->entries[i & slots->mask]; i++) {
        Entry *later = slots->entries[i & slots->mask];
        if (((i - map_hash(later->handle)) & slots->mask) >= i - hole) {
            publish(slots, hole, later);
            hole = i;
        }
    }
    publish(slots, hole, NULL);
    map->count--;
}

void map_remove(HandleMap *map, Entry *entry) {
    map_unlist(map, entry);
    atomic_store_explicit(&entry->handle, 0, memory_order_relaxed);
    entry->next_spare = map->spares;
    map->spares = entry;
}

void *map_next(MapWalk *walk) {
    Slots *slots = walk->map->slots;
    for (; slots && walk->slot <= slots->mask; walk->slot++) {
        // A removal may have moved another entry into the same slot.
        Entry *entry = slots->entries[walk->slot];
        if (entry && entry != walk->entry)
            return walk->entry = entry;
    }
    return NULL;
}
