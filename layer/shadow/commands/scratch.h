// A recording's thread takes no lock to hold something: it puts each new hold on the recording's
// scratch list. Whoever next takes the lock to log a call flushes all scratch lists into their
// holdings.
#pragma once

#include "shadow/commands/scopes.h"
#include "shadow/commands/seen.h"
#include "shadow/objects/bound.h"
#include "shadow/objects/holdings.h"

enum {
    SCRATCH_HOLDS = 64
};

// Only the thread that has guarded the buffer's pool may use it without the lock.
typedef struct Scratch {
    Holdings *holdings;
    Owner owner;
    _Atomic uint32_t count;
    uint32_t flushed;
    atomic_bool is_listed; // Among those that have something to flush.
    struct Scratch *next;  // There, or among the spare ones.
    Seen seen;
    ActiveQueries queries;
    Bound bound;
    WireHold holds[SCRATCH_HOLDS];
} Scratch;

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
static inline bool scratch_knows_all(const Scratch *scratch, const Names *names) {
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        if (name->role == ROLE_DRAW
                ? scratch->bound.changed_points & name->detail
                : name->role != ROLE_HELD || !seen_has(&scratch->seen, object_digest(name)))
            return false;
    }
    return !LOAD(scratch->holdings->may_have_lost) && !names->overflowed;
}

// Whether a command may draw with an invalid descriptor, or disturb an active query.
bool scratch_doubts(Scratch *scratch, Names *names);
// For a command that goes down.
void scratch_take(Scratch *scratch, Names *names, Origin origin);

// These need the lock.

Scratch *scratch_open(Holdings *holdings, Owner owner);
// Takes the scratch list away, if there is one. Once no thread can be using it, pass it to
// scratch_close.
Scratch *scratch_detach(Holdings *holdings);
void scratch_close(Scratch *scratch);
void scratch_flush_all(void);
