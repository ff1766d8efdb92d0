#include "intercept/judging.h"

// Both the shim and the checker must know all that has been recorded before a call.
static void lock_and_flush(void) {
    os_lock();
    scratch_flush_all();
}

static void start_lookup(Call *call, uint64_t digest) {
    lookup_init(&call->lookup, call->device->id,
                call->device->fits_precomputed && call->instance->fits_precomputed, digest);
}

// Returns the reply that accepts the call. With findings that takes a second exchange, which a
// creation leaves until it has its handles.
static const WireReply *ask(Call *call, Record *record) {
    const WireReply *reply = record_exchange(record, call->instance, MODE_ASK);
    if (!reply || !(reply->flags & REPLY_FLAG_NEEDS_STACK))
        return reply;
    call->has_findings = true;
    record_take_order(record);
    // The call may yet be refused, and its callbacks may make others.
    if (call->lookup.has_changed_semaphores)
        start_epoch();
    bool is_made = record == &call->record && call->info->timing == TIMING_MAKING;
    call->is_refused =
        deliver_findings(call->instance, &call->guards) && !call->info->is_unstoppable && !is_made;
    scratch_flush_all();
    // A callback may have freed it.
    if (call->buffer)
        call->buffer = map_peek(&buffers, 0, call->handle);
    bool is_early = record == &call->record && call->info->timing == TIMING_CREATING;
    return call->is_refused || is_early ? NULL
                                        : record_exchange(record, call->instance, MODE_COMMIT);
}

static void accept(Call *call, const WireReply *reply, void (*apply)(Call *call)) {
    bool ends_epoch = reply && (reply->flags & REPLY_FLAG_NEW_EPOCH);
    if (reply) {
        lookup_learn(&call->lookup, reply);
        call->device->may_have_unpromised_waits = reply->flags & REPLY_FLAG_UNPROMISED_WAITS;
    }
    if (apply)
        apply(call);
    if (ends_epoch)
        start_epoch();
}

void ask_aside(Call *call, Record *record) {
    call_locate(call, record);
    lock_and_flush();
    // To judge a draw, the checker must know what is bound.
    if (call->buffer && call->names && names_draw_points(call->names))
        buffer_tell_holds(call->buffer);
    start_lookup(call, 0);
    accept(call, ask(call, record), NULL);
    // With nobody to ask, later commands need not come this way.
    if (call->buffer && !instance_is_checked(call->instance))
        cached_set(&call->buffer->cached, (State){.allowance = UINT64_MAX});
    os_unlock();
    payload_finish(&record->payload);
}

static bool is_cached(Call *call) {
    const CommandInfo *info = call->info;
    Lookup *lookup = &call->lookup;
    // The digest does not say which element is bad.
    start_lookup(call, call->copier.has_bad_element ? 0 : call->copier.digest);
    if (info->hooks.describe)
        info->hooks.describe(call);
    if (lookup->is_empty && (info->timing == TIMING_JUDGED || info->timing == TIMING_CREATING))
        lookup_add_bare(lookup, 0);
    lookup->must_ask |= !lookup->digest && !lookup->is_empty;
    // The checker may have to say so.
    lookup->must_ask |= call->record.payload.has_left_out;
    return lookup_take(lookup);
}

void judge_and_log(Call *call) {
    const Hooks *hooks = &call->info->hooks;
    lock_and_flush();
    if (!hooks->filter || hooks->filter(call)) {
        const WireReply *reply = NULL;
        if (is_cached(call))
            record_tell(&call->record, call->instance);
        else
            reply = ask(call, &call->record);
        if (!call->is_refused)
            accept(call, reply, hooks->apply);
    }
    os_unlock();
}

void judge_creation(Call *call) {
    os_lock();
    call->was_asked = !is_cached(call);
    if (call->was_asked)
        ask(call, &call->record);
    os_unlock();
}

void log_creation(Call *call) {
    lock_and_flush();
    const WireReply *reply = NULL;
    if (call->was_asked)
        reply = record_exchange(&call->record, call->instance, MODE_COMMIT);
    else
        record_tell(&call->record, call->instance);
    accept(call, reply, call->info->hooks.apply);
    os_unlock();
}

void log_failure(Call *call) {
    WireHeader *header = &call->record.header;
    header->kind = KIND_FAILURE;
    header->began = header->order;
    header->order = 0;
    lock_and_flush();
    const WireReply *reply = record_exchange(&call->record, call->instance, MODE_COMMIT);
    if (reply && (reply->flags & REPLY_FLAG_NEW_EPOCH))
        start_epoch();
    // The call may have promised a value that a queue waits for. The next reply will say.
    call->device->may_have_unpromised_waits = true;
    // Only the checker takes back the labels of a submit. With too few, the shim merely asks.
    if (call->queue)
        memset(call->queue->open_regions, 0, sizeof call->queue->open_regions);
    os_unlock();
}

void precheck(Call *call, void (*add_keys)(Call *call)) {
    WireHeader *header = &call->record.header;
    Lookup *lookup = &call->lookup;
    lock_and_flush();
    // Apart from the keys that the same call has once it has returned.
    start_lookup(call, digest_with(call->copier.digest, KIND_PRECHECK));
    lookup_add_bare(lookup, 0);
    if (add_keys)
        add_keys(call);
    lookup_ask_if(lookup, !add_keys);
    if (!lookup_take(lookup)) {
        uint64_t order = header->order;
        header->kind = KIND_PRECHECK;
        accept(call, ask(call, &call->record), NULL);
        header->kind = KIND_CALL;
        if (!call->has_findings)
            header->order = order;
    }
    os_unlock();
    payload_finish(&lookup->changes);
    payload_init(&lookup->changes);
}
