// A set of 64-bit digests, for one thread at a time. Needs no lock.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Seen {
    uint64_t *slots;
    size_t capacity, count;
} Seen;

// Where the digest is, or else where to put it. The capacity must not be 0, nor the digest.
static inline uint64_t *seen_slot(const Seen *seen, uint64_t digest) {
    size_t i = digest >> 16;
    while (seen->slots[i & (seen->capacity - 1)] && seen->slots[i & (seen->capacity - 1)] != digest)
        i++;
    return &seen->slots[i & (seen->capacity - 1)];
}

static inline bool seen_has(const Seen *seen, uint64_t digest) {
    return seen->capacity && *seen_slot(seen, digest);
}

// For one that it lacks. If memory has run out, it goes on lacking it.
void seen_add(Seen *seen, uint64_t digest);
void seen_clear(Seen *seen);
