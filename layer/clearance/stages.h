// A recording's thread takes no lock to hold something: it puts each new hold on the recording's
// stage. Whoever next takes the lock to log a call flushes all stages into their holdings.
#pragma once

#include "clearance/bound.h"
#include "clearance/holdings.h"
#include "clearance/scopes.h"
#include "clearance/seen.h"

enum {
    STAGED_HOLDS = 64
};

// Only the thread that has claimed the buffer's pool may use it without the lock.
typedef struct Stage {
    Holdings *holdings;
    Owner owner;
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
    uint32_t thread;
    uint16_t command;
    bool wants_stack;
} Origin;

// Call these without the lock.

// Two holds with one digest would cost the second, and so at worst a finding.
static inline uint64_t object_digest(const WireName *name) {
    return digest_with((uint64_t)name->type << 56, name->handle) | 1;
}

// Whether a command names nothing but live objects that the recording holds already, and draws with
// nothing new.
static inline bool stage_knows_all(const Stage *stage, const Names *names) {
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        if (name->role == ROLE_DRAW
                ? stage->bound.changed_points & name->detail
                : name->role != ROLE_HELD || !seen_has(&stage->seen, object_digest(name)))
            return false;
    }
    return !LOAD(stage->holdings->may_have_lost) && !names->overflowed;
}

// Whether a command may draw with an invalid descriptor, or disturb an active query.
bool stage_doubts(Stage *stage, Names *names);
// For a command that goes down.
void stage_take(Stage *stage, const Names *names, Origin origin);

// These need the lock.

Stage *stage_open(Holdings *holdings, Owner owner);
// Takes the stage away, if there is one. Once no thread can be using it, pass it to stage_close.
Stage *stage_detach(Holdings *holdings);
void stage_close(Stage *stage);
void stages_flush(void);
