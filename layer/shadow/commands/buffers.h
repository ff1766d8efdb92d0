// Pools and command buffers, and which buffers hold which: a buffer holds the secondaries that it
// executes.
#pragma once

#include "shadow/commands/scratch.h"
#include "shadow/list.h"
#include "shadow/sync/progress.h"

typedef struct Pool {
    Entry entry;
    Mark user, reader;
    Visit visit;
    _Atomic Tick reset_at; // Returns every buffer to its fresh state at once.
    // Live pools with this handle. Once there have been two, none of them is followed.
    uint32_t live_count;
    atomic_bool is_ambiguous;

    CachedState cached; // Its allowance is how many live buffers it may reach unasked.
    uint32_t buffer_count;
    Link lone_buffers, linked_buffers; // Those that hold anything or are held are linked.
    LastUse last_use;
} Pool;

typedef enum Direction {
    TO_HELD,
    TO_HOLDERS
} Direction;

typedef struct CommandBuffer {
    Entry entry;
    struct Device *_Atomic device;
    Pool *_Atomic pool; // NULL if it was allocated from a handle that is not a pool of its device.
    _Atomic uint32_t command_count;
    atomic_bool is_secondary;
    atomic_bool has_action; // The checker has been told of its first.
    CachedState cached;
    Holdings holdings;

    State fresh_state;
    Balance balances[REGION_COUNT];
    uint64_t framebuffer; // That of its latest render pass, or the one that it inherits.
    Link in_pool;
    LastUse last_use;
    Tick spent_at;  // By a submission that leaves it invalid.
    Tick listed_at; // By the last call to name it, to notice a second mention.
    // By Direction.
    Link holds[2];
    Link parked_holders; // Taken from those TO_HOLDERS while they are known to be invalid.
    struct CommandBuffer *next_reached[2];
    Tick reached_at[2];
    Tick holding_since;
    bool holds_invalidated; // A buffer that it holds may have parked edges or holders.
} CommandBuffer;

extern HandleMap pools, buffers;

void pool_add(uint32_t owner, uint64_t handle, State state);
void pool_reset(Pool *pool);
// Returns whether that was the last pool with its handle, which pool_remove must then follow.
bool pool_destroy(Pool *pool);
// Also removes its buffers.
void pool_remove(Pool *pool);

void buffer_add(struct Device *device, Pool *pool, uint64_t handle, bool is_secondary, State state);
void buffer_remove(CommandBuffer *buffer);
State buffer_state(const CommandBuffer *buffer);

// Needs no lock.
static inline bool buffer_allows(const CommandBuffer *buffer, const Pool *pool,
                                 uint64_t class_bit) {
    Tick since = LOAD(buffer->cached.since);
    return (LOAD(buffer->cached.command_mask) & class_bit) && is_in_epoch(since) &&
           (!pool || since > LOAD(pool->reset_at));
}

// These are for the thread that has guarded its pool, without the lock. See scratch.h.

static inline bool buffer_doubts(const CommandBuffer *buffer, Names *names) {
    Scratch *scratch = buffer->holdings.scratch;
    return scratch && scratch_doubts(scratch, names);
}

void buffer_take_names(CommandBuffer *buffer, Names *names, Origin origin);

// Also true if there are too many holders to search.
bool buffer_may_hold(const CommandBuffer *holder, const CommandBuffer *held);
void buffer_hold(CommandBuffer *holder, CommandBuffer *held);
void buffer_tell_holds(CommandBuffer *buffer);
// Before a call that may change what that edge leads to.
void buffer_invalidate(CommandBuffer *buffer, Edge *edge);
// Takes over its state from the checker, by which it may not be invalidated after all.
void buffer_correct(CommandBuffer *buffer, State state);
// Opens one if need be. NULL for a buffer without a pool.
Scratch *buffer_scratch(CommandBuffer *buffer);
// It has ended, and will name nothing more.
void buffer_close_scratch(CommandBuffer *buffer);
// Its recording is gone: it holds nothing now, and whatever held it is invalid.
void buffer_discard(CommandBuffer *buffer);
// Makes it pending, with all that it holds.
void buffer_submit(CommandBuffer *buffer, Point point);
// All that can be reached from `start`, once each, chained through `next_reached[direction]`.
CommandBuffer *buffer_reach(CommandBuffer *start, Direction direction);
