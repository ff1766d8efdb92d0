// What a recording holds. Its thread takes no lock for that: it puts each new hold on the
// recording's stage. Whoever next takes the lock to log a call flushes all stages, which turns
// their holds into edges and tells the checker.
#pragma once

#include "clearance/bound.h"
#include "clearance/graph.h"
#include "clearance/scopes.h"
#include "clearance/seen.h"

enum {
    STAGED_HOLDS = 64
};

// Part of a command buffer.
typedef struct Holdings {
    Edge *edges;
    struct Stage *_Atomic stage; // From the first command that names something, to the end.
} Holdings;

// Only the thread that has claimed the buffer's pool may use it without the lock.
typedef struct Stage {
    Holdings *holdings;
    uint64_t buffer;
    uint32_t device;
    _Atomic uint32_t count;
    uint32_t flushed;
    atomic_bool is_listed; // Among those that have something to flush.
    struct Stage *next;    // There, or among the spare ones.
    Seen seen;
    ActiveQueries queries;
    Bound bound;
    WireHold holds[STAGED_HOLDS];
} Stage;

// Where a command came from. It fits in two registers.
typedef struct Origin {
    uintptr_t caller;
    Command command;
    bool wants_stack;
} Origin;

// Call these without the lock.

// For a draw: adds a name for each use of a set that the recording does not hold yet.
void stage_add_uses(const Stage *stage, Names *names);
// For a command that goes down.
void stage_take(Stage *stage, const Names *names, Origin origin);

// These need the lock.

Stage *stage_open(Holdings *holdings, uint32_t device, uint64_t buffer);
// Takes the stage away, if there is one. Once no thread can be using it, pass it to stage_close.
Stage *stage_detach(Holdings *holdings);
void stage_close(Stage *stage);
void stages_flush(void);
