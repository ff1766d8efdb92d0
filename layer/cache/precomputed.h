// The cache entries of the commonest calls, which the build derives from the rules
// (scripts/precompute). With them a legal program gets far without an answer from the checker,
// which is still starting.
#pragma once

#include "wire.h"

#include <stdatomic.h>

typedef struct CacheEntry {
    uint64_t digest;
    WireCacheEntry key;
} CacheEntry;

// Sorted by digest.
extern const CacheEntry precomputed_entries[];
extern const size_t precomputed_count;

// They hold for a device whose first family has queues, no engines, and these flags, once those in
// `precomputed_family_may_have` are added to its own.
extern const uint32_t precomputed_family_flags, precomputed_family_may_have;
// The state id of a plain queue of that family.
extern const uint32_t precomputed_queue_id;

// Each command's WireOptInFlag bits. Those of the built-in rules are set from the start.
extern atomic_uchar opt_ins[COMMAND_COUNT];
