// What a pool or a queue keeps of the threads that use it. None of it needs the lock.
#pragma once

#include "shadow/state.h"

// A call in progress. See guards.h.
typedef struct Mark {
    _Atomic uint64_t who;
    _Atomic uintptr_t site;
} Mark;

// The last call, while races are hunted. See hunt.h.
typedef struct Visit {
    _Atomic uint32_t thread;
    _Atomic uint32_t lingered_for; // The pair of sites, if that call lingered and nobody came.
    _Atomic uintptr_t site;
    _Atomic uint64_t milliseconds;
} Visit;
