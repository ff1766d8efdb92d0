// Hunting races, after TSVD (Li and others, SOSP 2019). Threads that share an object without a lock
// rarely overlap, since calls are short. So a call that closely follows another thread's lingers
// with its mark in place. A thread without the lock then walks in, and one with it only waits.
#pragma once

#include "os/os.h"
#include "shadow/marks.h"

typedef struct Delay {
    uint32_t milliseconds; // 0 if the call is not to linger.
    uint32_t pair;
} Delay;

// Call these without the lock.

// Before the call's guard.
Delay hunt_visit(Visit *visit, uintptr_t site);
// Once the guard has succeeded.
void hunt_linger(Visit *visit, Delay delay);

// Never true unless races are hunted.
static inline bool is_handover(const Visit *visit, uint32_t thread) {
    uint32_t last = LOAD(visit->thread);
    return last && last != thread;
}
