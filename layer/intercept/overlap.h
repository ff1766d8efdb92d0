// Catching two threads inside one pool. Call everything here without the lock.
#pragma once

#include "intercept/call.h"
#include "os/os.h"

// A started call that wants to use a pool.
typedef struct Use {
    const Device *device;
    Pool *pool; // NULL if the shim does not know it.
    VkCommandBuffer buffer;
    Call *call;
} Use;

// A mark is a thread id, a command, and whether the command affects every buffer of the pool.
#define MARK_WHOLE_POOL ((uint64_t)1 << 63)

static inline uint64_t mark_for(Command command) {
    return os_thread_id() | (uint64_t)command << 32;
}

static inline bool pool_try_mark(Pool *pool, uint64_t mark, uintptr_t caller) {
    uint64_t nobody = 0;
    if (!atomic_compare_exchange_strong(&pool->user, &nobody, mark))
        return false;
    atomic_store_explicit(&pool->user_site, caller, memory_order_relaxed);
    return true;
}

// Marks the pool as used by this thread, or tells the checker who was there first. Returns false if
// the call is refused. In any case `*claimed` is what to pass to pool_release.
bool pool_claim(Use use, Pool **claimed);
// The same for a reset or destroy, which also clashes with readers.
bool pool_claim_whole(Use use, Pool **claimed);

static inline void pool_release(Pool *claimed) {
    if (!claimed)
        return;
    atomic_store_explicit(&claimed->user_site, 0, memory_order_relaxed);
    atomic_store_explicit(&claimed->user, 0, memory_order_release);
}

// For the pool of a secondary that is being executed. Always pair it with pool_stop_reading.
bool pool_start_reading(Use use);
void pool_stop_reading(Pool *pool);
