#include "clearance/progress.h"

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

void horizon_extend(Horizon *horizon, Point point) {
    horizon->has_more |= !add_point(horizon->last, point);
}

bool horizon_is_passed(const Horizon *horizon) {
    for (int i = 0; i < TRACKED_QUEUES; i++) {
        if (!point_is_proven(horizon->last[i]))
            return false;
    }
    return !horizon->has_more;
}

static void proof_add(Proof *proof, Point point) {
    if (!is_remembered(proof->since))
        *proof = (Proof){.since = moment_now()};
    if (!point_is_proven(point))
        add_point(proof->points, point);
}

void proof_merge(Proof *proof, const Proof *other) {
    for (int i = 0; i < TRACKED_QUEUES && is_remembered(other->since); i++)
        proof_add(proof, other->points[i]);
}

bool proof_covers(const Proof *proof, Point point) {
    for (int i = 0; i < TRACKED_QUEUES && is_remembered(proof->since); i++) {
        if (proof->points[i].queue == point.queue)
            return proof->points[i].position >= point.position;
    }
    return false;
}

void proof_accept(const Proof *proof) {
    for (int i = 0; i < TRACKED_QUEUES && is_remembered(proof->since); i++) {
        if (!point_is_proven(proof->points[i]))
            proof->points[i].queue->proven = proof->points[i].position;
    }
}

Proof queue_proof(Queue *queue) {
    Proof proof = {0};
    proof_add(&proof, (Point){queue, queue->submitted});
    proof_merge(&proof, &queue->awaited);
    return proof;
}
