// Pools and command buffers, and which buffers hold which: a buffer holds the secondaries that it
// executes.
#pragma once

#include "clearance/list.h"
#include "clearance/progress.h"
#include "clearance/stages.h"

typedef struct Pool {
    Entry entry;
    Mark user, reader;
    Visit visit;
    _Atomic Moment reset_at; // Returns every buffer to its fresh state at once.
    // Live pools with this handle. Once there have been two, none of them is followed.
    uint32_t live_count;
    atomic_bool is_ambiguous;

    Belief belief; // Its allowance is how many live buffers it may reach unasked.
    uint32_t buffer_count;
    Link lone_buffers, linked_buffers; // Those that hold anything or are held are linked.
    Horizon horizon;
} Pool;

typedef enum Direction {
    TO_HELD,
    TO_HOLDERS
} Direction;

typedef struct Buffer {
    Entry entry;
    struct Device *_Atomic device;
    Pool *_Atomic pool; // NULL if it was allocated from a handle that is not a pool of its device.
    _Atomic uint32_t command_count;
    atomic_bool is_secondary;
    atomic_bool has_action; // The checker has been told of its first.
    Belief belief;
    Holdings holdings;

    State fresh_state;
    Balance balances[REGION_COUNT];
    uint64_t framebuffer; // That of its latest render pass, or the one that it inherits.
    Link in_pool;
    Horizon horizon;
    Moment spent_at;  // By a submission that leaves it invalid.
    Moment listed_at; // By the last call to name it, to notice a second mention.
    // By Direction.
    Link holds[2];
    struct Buffer *next_reached[2];
    Moment reached_at[2];
    Moment holding_since;
    bool holds_spoilt; // A buffer that it holds may have parked edges.
} Buffer;

extern HandleMap pools, buffers;

void pool_add(uint32_t owner, uint64_t handle, State state);
void pool_reset(Pool *pool);
// Returns whether that was the last pool with its handle, which pool_remove must then follow.
bool pool_destroy(Pool *pool);
// Also removes its buffers.
void pool_remove(Pool *pool);

void buffer_add(struct Device *device, Pool *pool, uint64_t handle, bool is_secondary, State state);
void buffer_remove(Buffer *buffer);
State buffer_state(const Buffer *buffer);

// Needs no lock.
static inline bool buffer_permits(const Buffer *buffer, const Pool *pool, uint64_t permit_bit) {
    Moment since = LOAD(buffer->belief.since);
    return (LOAD(buffer->belief.permit) & permit_bit) && is_remembered(since) &&
           (!pool || since > LOAD(pool->reset_at));
}

// These are for the thread that has claimed its pool, without the lock. See stages.h.

static inline bool buffer_doubts(const Buffer *buffer, Names *names) {
    Stage *stage = buffer->holdings.stage;
    return stage && stage_doubts(stage, names);
}

void buffer_take_names(Buffer *buffer, const Names *names, Origin origin);

// Also true if there are too many holders to search.
bool buffer_may_hold(const Buffer *holder, const Buffer *held);
void buffer_hold(Buffer *holder, Buffer *held);
void buffer_tell_holds(Buffer *buffer);
// Before a call that may change what that edge leads to.
void buffer_spoil(Buffer *buffer, Edge *edge);
// Takes over its state from the checker, by which it may not be spoilt after all.
void buffer_correct(Buffer *buffer, State state);
// Opens one if need be. NULL for a buffer without a pool.
Stage *buffer_stage(Buffer *buffer);
// It has ended, and will name nothing more.
void buffer_close_stage(Buffer *buffer);
// Its recording is gone: it holds nothing now, and whatever held it is invalid.
void buffer_discard(Buffer *buffer);
// Makes it pending, with all that it holds.
void buffer_submit(Buffer *buffer, Point point);
// All that can be reached from `start`, once each, chained through `next_reached[direction]`.
Buffer *buffer_reach(Buffer *start, Direction direction);
