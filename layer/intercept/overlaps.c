#include "intercept/overlaps.h"

#include "capture/sites.h"
#include "intercept/judging.h"
#include "threads/hunt.h"

enum {
    TRACES = 64,
    MOST_QUEUES = 256, // Further queues of a device are not looked at.
    // Unwinding costs more than the rest of a submit. So a queue's calls leave their stacks only
    // for this many calls after it has changed threads.
    TRACED_CALLS = 64
};

// The stack of a thread's latest call that left one.
typedef struct Trace {
    uint32_t thread, count;
    uintptr_t site;
    uint64_t serial;
    uint64_t frames[LIMIT_STACK_FRAMES];
} Trace;

static Trace traces[TRACES];

// The thread's own, or else the oldest.
static Trace *trace_for(uint32_t thread) {
    Trace *oldest = traces;
    for (Trace *trace = traces; trace < traces + TRACES; trace++) {
        if (trace->thread == thread)
            return trace;
        oldest = trace->serial < oldest->serial ? trace : oldest;
    }
    return oldest;
}

static void leave_stack(Call *call) {
    static uint64_t serial;
    Payload payload;
    payload_init(&payload);
    os_lock();
    WireSpan frames = site_add_stack(&payload);
    Trace *trace = trace_for(os_thread_id());
    *trace = (Trace){os_thread_id(), frames.count, call->guards.site, ++serial, {0}};
    memcpy(trace->frames, payload.bytes + frames.offset, frames.count * sizeof *trace->frames);
    os_unlock();
    payload_finish(&payload);
    call->guards.who |= WITH_STACK;
}

static bool report_overlap(Call *call, WireOverlap body, OtherCall other) {
    if (!other.thread)
        return true;
    Record record;
    record_start(&record, KIND_OVERLAP, call_command(call), call->device->id, &body, sizeof body);
    body.other_reads = other.reads;
    body.other_thread = other.thread;
    body.other_command = other.command;
    os_lock();
    body.other_site = other.site && site_is_programs(other.site) ? other.site : 0;
    const Trace *trace = trace_for(other.thread);
    if (other.has_stack && trace->thread == other.thread && trace->site == other.site)
        body.other_frames =
            payload_add(&record.payload, trace->frames, trace->count, sizeof *trace->frames);
    os_unlock();
    ask_aside(call, &record);
    return !call->is_refused;
}

static Delay visit(Call *call, Visit *last) {
    return LOAD(call->instance->hunts_races) ? hunt_visit(last, call->guards.site) : (Delay){0};
}

bool call_guard(Call *call, Pool *pool, bool whole) {
    if (!pool)
        return true;
    Delay delay = visit(call, &pool->visit);
    if (delay.milliseconds)
        leave_stack(call);
    OtherCall other = guards_use(&call->guards, pool, whole);
    if (!other.thread)
        hunt_linger(&pool->visit, delay);
    WireOverlap body = {.pool = pool->entry.handle, .buffer = call->buffer ? call->handle : 0};
    return report_overlap(call, body, other);
}

bool call_guard_reading(Call *call, const CommandBuffer *secondary) {
    Pool *pool = secondary->pool;
    OtherCall other = guards_read(&call->guards, pool);
    return !other.thread || report_overlap(call,
                                           (WireOverlap){.pool = pool->entry.handle,
                                                         .buffer = secondary->entry.handle,
                                                         .reads = true},
                                           other);
}

// Returns whether it has changed threads lately.
static bool note_thread(Queue *queue) {
    uint32_t calls =
        LOAD(queue->last_thread) == os_thread_id() ? LOAD(queue->calls_by_last_thread) : 0;
    STORE(queue->last_thread, os_thread_id());
    STORE(queue->calls_by_last_thread, calls + (calls < TRACED_CALLS));
    return calls < TRACED_CALLS;
}

bool call_guard_queue(Call *call) {
    Queue *queue = call->queue;
    if (LOAD(queue->is_internally_synchronized))
        return true;
    Delay delay = visit(call, &queue->visit);
    if (note_thread(queue))
        leave_stack(call);
    OtherCall other = guards_use_queues(&call->guards, &queue->user);
    if (!other.thread)
        other = guards_look_at(&call->device->idler);
    if (!other.thread)
        hunt_linger(&queue->visit, delay);
    return report_overlap(call, (WireOverlap){.queue = call->handle}, other);
}

bool call_guard_all_queues(Call *call) {
    Queue *list[MOST_QUEUES];
    uint32_t count = 0;
    os_lock();
    for (MapWalk walk = {.map = &queues}; count < MOST_QUEUES && map_next(&walk);) {
        Queue *queue = walk.entry;
        if (queue->device == call->device && !queue->is_internally_synchronized)
            list[count++] = queue;
    }
    os_unlock();
    if (!count)
        return true;

    Queue *contested = list[0];
    Delay delay = {0};
    bool has_changed_threads = false;
    for (uint32_t i = 0; i < count; i++) {
        has_changed_threads |= note_thread(list[i]);
        if (!delay.milliseconds && (delay = visit(call, &list[i]->visit)).milliseconds)
            contested = list[i];
    }
    if (has_changed_threads)
        leave_stack(call);
    OtherCall other = guards_use_queues(&call->guards, &call->device->idler);
    for (uint32_t i = 0; !other.thread && i < count; i++) {
        other = guards_look_at(&list[i]->user);
        contested = other.thread ? list[i] : contested;
    }
    if (!other.thread)
        hunt_linger(&contested->visit, delay);
    return report_overlap(call, (WireOverlap){.queue = contested->entry.handle}, other);
}
