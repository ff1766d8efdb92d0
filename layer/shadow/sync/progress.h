// How far each queue is known to have got. The shim may prove less than the checker's model, but
// never more; what it cannot prove is asked.
#pragma once

#include "shadow/commands/scopes.h"
#include "shadow/marks.h"

enum {
    TRACKED_QUEUES = 4
};

// Positions count as in src/model/effects/submissions.ts.
typedef struct Point {
    struct Queue *queue;
    uint64_t position;
} Point;

// The work that must finish before an object is idle.
typedef struct LastUse {
    Point last[TRACKED_QUEUES];
    bool has_more; // Work that only the checker follows.
} LastUse;

// The work that has finished once something is seen signalled.
typedef struct VectorClock {
    Point points[TRACKED_QUEUES];
    Tick since;
} VectorClock;

typedef struct Queue {
    Entry entry;
    struct Device *device;
    Mark user;
    Visit visit;
    atomic_bool is_internally_synchronized;
    _Atomic uint32_t last_thread, calls_by_last_thread;

    uint32_t state_id;
    uint64_t submitted, proven; // Positions.
    uint64_t last_submit;       // Its order in the log.
    uint64_t presents_seen;     // The order up to which its presents are known to be over.
    uint64_t own_labels, open_regions[REGION_COUNT]; // The latter are its buffers'.
    VectorClock awaited;                             // What the work so far has waited for.
} Queue;

extern HandleMap queues;

void last_use_extend(LastUse *last_use, Point point);
bool last_use_is_over(const LastUse *last_use);

void clock_merge(VectorClock *proof, const VectorClock *other);
bool clock_covers(const VectorClock *proof, Point point);
void clock_accept(const VectorClock *proof);
// What the end of all that the queue has been given would prove.
VectorClock queue_clock(Queue *queue);

static inline bool point_is_proven(Point point) {
    return !point.queue || point.queue->proven >= point.position;
}
