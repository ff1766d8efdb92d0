#include "shadow/sync/progress.h"

HandleMap queues = {.entry_size = sizeof(Queue)};

// Keeps the latest point of each queue. Returns false if there is no room.
static bool add_point(Point points[TRACKED_QUEUES], Point point) {
    Point *room = NULL;
    for (Point *known = points; known < points + TRACKED_QUEUES; known++) {
        if (known->queue == point.queue && known->position >= point.position)
            return true;
        if (known->queue == point.queue || (!room && point_is_proven(*known)))
            room = known;
    }
    if (room)
        *room = point;
    return room != NULL;
}

void last_use_extend(LastUse *last_use, Point point) {
    last_use->has_more |= !add_point(last_use->last, point);
}

bool last_use_is_over(const LastUse *last_use) {
    for (int i = 0; i < TRACKED_QUEUES; i++) {
        if (!point_is_proven(last_use->last[i]))
            return false;
    }
    return !last_use->has_more;
}

static void clock_add(VectorClock *proof, Point point) {
    if (!is_in_epoch(proof->since))
        *proof = (VectorClock){.since = tick_now()};
    if (!point_is_proven(point))
        add_point(proof->points, point);
}

void clock_merge(VectorClock *proof, const VectorClock *other) {
    for (int i = 0; i < TRACKED_QUEUES && is_in_epoch(other->since); i++)
        clock_add(proof, other->points[i]);
}

bool clock_covers(const VectorClock *proof, Point point) {
    for (int i = 0; i < TRACKED_QUEUES && is_in_epoch(proof->since); i++) {
        if (proof->points[i].queue == point.queue)
            return proof->points[i].position >= point.position;
    }
    return false;
}

void clock_accept(const VectorClock *proof) {
    for (int i = 0; i < TRACKED_QUEUES && is_in_epoch(proof->since); i++) {
        if (!point_is_proven(proof->points[i]))
            proof->points[i].queue->proven = proof->points[i].position;
    }
}

VectorClock queue_clock(Queue *queue) {
    VectorClock proof = {0};
    clock_add(&proof, (Point){queue, queue->submitted});
    clock_merge(&proof, &queue->awaited);
    return proof;
}
