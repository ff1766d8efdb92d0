#include "intercept/call.h"

#include "capture/sites.h"
#include "clearance/objects.h"

static Command command_of(const Call *call) {
    return (Command)call->record.header.command;
}

// Returns whether the device is only a guess.
static bool find_subject(Call *call) {
    Subject subject = call->info->subject;
    call->queue = subject == SUBJECT_QUEUE ? map_find(&queues, 0, call->handle) : NULL;
    call->buffer = subject == SUBJECT_BUFFER ? map_find(&buffers, 0, call->handle) : NULL;
    call->device = call->queue    ? call->queue->device
                   : call->buffer ? LOAD(call->buffer->device)
                                  : map_find(&devices, 0, call->handle);
    bool guessed = false;
    if (!call->device)
        call->device = device_of_stranger(call->handle, &guessed);
    return guessed;
}

static void locate(Call *call, Record *record) {
    // Not in vkCreateDevice, where the loader holds its own lock: that is no time to wait for Node.
    if (!call->instance->configured)
        instance_configure(call->instance);
    const void *rest_of_frame = call + 1;
    record->header.site =
        site_find(call->caller, call->info->is_behind_loader ? rest_of_frame : NULL);
    if (call->instance->full_stacks)
        record_add_stack(record);
}

void call_start(Call *call, Command command, uint64_t handle, uintptr_t caller,
                const void *arguments, size_t size) {
    call->info = &commands[command];
    call->handle = handle;
    call->caller = caller;
    call->names = NULL;
    bool guessed = find_subject(call);
    Device *device = call->device;
    // A guess serves to report a freed buffer, which would only crash the driver.
    bool has_way_down = device && !(guessed && call->info->subject == SUBJECT_BUFFER);
    call->next = has_way_down ? device->next[command] : NULL;
    call->result = has_way_down ? VK_SUCCESS : VK_ERROR_VALIDATION_FAILED_EXT;
    call->instance = device ? device->instance : NULL;
    call->is_refused = call->was_asked = false;

    uint32_t owner = device ? device->id : 0;
    record_start(&call->record, KIND_CALL, command, owner, arguments, size);
    call->copier = (Copier){.payload = &call->record.payload,
                            .digest = digest_with(0, (uint64_t)owner << 32 | command),
                            .is_for_secondary = call->buffer && LOAD(call->buffer->is_secondary)};
    if (device && call->info->has_line)
        locate(call, &call->record);
    call->claims.who = who_calls(command);
    call->claims.site = call->info->has_line ? call->record.header.site : caller;
    call->claims.used = NULL;
    call->claims.read_count = 0;
}

// Judging. All but ask_aside need the lock.

// Both the shim and the checker must know all that has been recorded before a call.
static void lock_and_flush(void) {
    os_lock();
    stages_flush();
}

// Returns the reply that accepts the call. With findings that takes a second exchange, which a
// creation leaves until it has its handles.
static const WireReply *ask(Call *call, Record *record) {
    const WireReply *reply = record_exchange(record, call->instance, MODE_ASK);
    if (!reply || !(reply->flags & REPLY_FLAG_NEEDS_STACK))
        return reply;
    call->is_refused =
        deliver_findings(call->instance, &call->claims) && !call->info->is_unstoppable;
    stages_flush();
    // A callback may have freed it.
    if (call->buffer)
        call->buffer = map_peek(&buffers, 0, call->handle);
    bool is_early = record == &call->record && call->info->timing == TIMING_CREATING;
    return call->is_refused || is_early ? NULL
                                        : record_exchange(record, call->instance, MODE_COMMIT);
}

static void accept(Call *call, const WireReply *reply, void (*apply)(Call *call)) {
    bool must_forget = reply && (reply->flags & REPLY_FLAG_FORGET);
    if (reply)
        steps_learn(&call->steps, call->record.header.owner, reply);
    if (apply)
        apply(call);
    if (must_forget)
        forget_everything();
}

// Asks about something other than the call's own record, and finishes `record`.
static void ask_aside(Call *call, Record *record) {
    locate(call, record);
    lock_and_flush();
    steps_init(&call->steps, 0);
    accept(call, ask(call, record), NULL);
    // With nobody to ask, later commands need not come this way.
    if (call->buffer && !instance_is_checked(call->instance))
        belief_set(&call->buffer->belief, (State){.allowance = UINT64_MAX});
    os_unlock();
    payload_finish(&record->payload);
}

static bool try_to_clear(Call *call) {
    const CommandInfo *info = call->info;
    Steps *steps = &call->steps;
    // The digest does not say which element is bad.
    steps_init(steps, call->copier.has_bad_element ? 0 : call->copier.digest);
    if (info->hooks.describe)
        info->hooks.describe(call);
    if (steps->is_empty && (info->timing == TIMING_JUDGED || info->timing == TIMING_CREATING))
        steps_add_bare(steps, 0);
    steps->must_ask |= !steps->digest && !steps->is_empty;
    return steps_take(steps);
}

// For every timing but that of a creation, which has these two halves on either side of the driver.
static void judge_and_log(Call *call) {
    const Hooks *hooks = &call->info->hooks;
    lock_and_flush();
    if (!hooks->filter || hooks->filter(call)) {
        const WireReply *reply = NULL;
        if (try_to_clear(call))
            record_tell(&call->record, call->instance);
        else
            reply = ask(call, &call->record);
        if (!call->is_refused)
            accept(call, reply, hooks->apply);
    }
    os_unlock();
}

static void judge_creation(Call *call) {
    os_lock();
    call->was_asked = !try_to_clear(call);
    if (call->was_asked)
        ask(call, &call->record);
    os_unlock();
}

static void log_creation(Call *call) {
    lock_and_flush();
    const WireReply *reply = NULL;
    if (call->was_asked)
        reply = record_exchange(&call->record, call->instance, MODE_COMMIT);
    else
        record_tell(&call->record, call->instance);
    accept(call, reply, call->info->hooks.apply);
    os_unlock();
}

static void log_failure(Call *call) {
    WireHeader *header = &call->record.header;
    header->kind = KIND_FAILURE;
    header->began = header->order;
    header->order = 0;
    lock_and_flush();
    const WireReply *reply = record_exchange(&call->record, call->instance, MODE_COMMIT);
    if (reply && (reply->flags & REPLY_FLAG_FORGET))
        forget_everything();
    // Only the checker takes back the labels of a submit. With too few, the shim merely asks.
    if (call->queue)
        memset(call->queue->open_regions, 0, sizeof call->queue->open_regions);
    os_unlock();
}

// Claims.

static bool report_rival(Call *call, const Pool *pool, uint64_t buffer, bool reads, Rival rival) {
    if (!rival.thread)
        return true;
    WireOverlap body = {pool->entry.handle, buffer,        reads, rival.reads,
                        rival.thread,       rival.command, 0};
    os_lock();
    body.other_site = rival.site && site_is_programs(rival.site) ? rival.site : 0;
    os_unlock();
    Record record;
    record_start(&record, KIND_OVERLAP, command_of(call), call->device->id, &body, sizeof body);
    ask_aside(call, &record);
    return !call->is_refused;
}

bool call_claim(Call *call, Pool *pool, bool whole) {
    return report_rival(call, pool, call->buffer ? call->handle : 0, false,
                        claims_use(&call->claims, pool, whole));
}

bool call_claim_reading(Call *call, const Buffer *secondary) {
    Pool *pool = secondary->pool;
    return report_rival(call, pool, secondary->entry.handle, true,
                        claims_read(&call->claims, pool));
}

int call_unwind(int version, int actions) {
    (void)version;
    if (actions & OS_UNWIND_IS_CLEANUP)
        claims_abandon();
    return OS_KEEP_UNWINDING;
}

// The skeleton itself.

// Without the claim another thread may be using the stage, and the command's holds are lost.
static bool may_use_stage(const Call *call) {
    return call->buffer && call->claims.used && call->claims.used == call->buffer->pool;
}

static void judge_command(Call *call) {
    const Buffer *buffer = call->buffer;
    Names *names = call->names;
    bool has_staged_names = names && may_use_stage(call);
    if (has_staged_names)
        buffer_add_uses(buffer, names);
    if (!buffer || !buffer_permits(buffer, buffer->pool, call->info->permit_bit) ||
        (names && names_are_doubtful(call->device->id, names)) ||
        (has_staged_names && buffer_disturbs_queries(buffer, names))) {
        WireCommand body = {.command_buffer = call->handle};
        Record record;
        record_start(&record, KIND_COMMAND, command_of(call), call->device->id, &body, sizeof body);
        if (names)
            body.names = names_copy(names, &record.payload);
        ask_aside(call, &record);
    }
}

static void accept_command(Call *call, uint32_t command_count) {
    Buffer *buffer = call->buffer;
    STORE(buffer->command_count, command_count);
    if (!may_use_stage(call))
        return;
    Origin origin = {call->caller, os_thread_id(), command_of(call), call->instance->full_stacks};
    if (call->names)
        buffer_take_names(buffer, call->names, origin);
    if (call->info->is_action && !LOAD(buffer->has_action))
        tell_first_action(buffer, command_of(call), call->caller);
}

static bool is_logged_before(WireTiming timing) {
    return timing == TIMING_JUDGED || timing == TIMING_BEFORE || timing == TIMING_RECORDED;
}

static void admit(Call *call) {
    const CommandInfo *info = call->info;
    if ((call->buffer && !call_claim(call, call->buffer->pool, false)) ||
        (info->hooks.claim && !info->hooks.claim(call)))
        return;
    if (info->timing == TIMING_RECORDED || info->timing == TIMING_COUNTED)
        judge_command(call);
    WireHeader *header = &call->record.header;
    if (call->buffer)
        header->command_count = LOAD(call->buffer->command_count) + (info->permit_bit != 0);

    if (info->timing == TIMING_OBSERVING)
        header->began = latest_order();
    else if (info->timing == TIMING_CREATING)
        judge_creation(call);
    else if (is_logged_before(info->timing) && !call->is_refused)
        judge_and_log(call);

    if (call->buffer && info->permit_bit && !call->is_refused)
        accept_command(call, header->command_count);
}

bool call_before(Call *call) {
    payload_init(&call->steps.changes);
    if (call->device)
        admit(call);
    if (call->is_refused)
        call->result = VK_ERROR_VALIDATION_FAILED_EXT;
    return call->next && !call->is_refused;
}

static void log_outcome(Call *call) {
    WireTiming timing = call->info->timing;
    call->record.header.result = (uint32_t)call->result;
    if (timing == TIMING_CREATING)
        log_creation(call);
    else if (timing == TIMING_OBSERVING || timing == TIMING_MAKING ||
             (timing == TIMING_AFTER && call_has_succeeded(call)))
        judge_and_log(call);
    else if (call->result < 0 && call->record.header.order && call->next)
        log_failure(call);
}

void call_after(Call *call) {
    bool was_let_through = call->device && !call->is_refused;
    if (was_let_through)
        log_outcome(call);
    claims_release(&call->claims);
    if (was_let_through && call->info->hooks.finish) {
        os_lock();
        call->info->hooks.finish(call);
        os_unlock();
    }
    payload_finish(&call->record.payload);
    payload_finish(&call->steps.changes);
}
