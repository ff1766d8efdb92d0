#include "intercept/skeleton.h"

#include "intercept/judging.h"
#include "intercept/overlaps.h"
#include "shadow/objects/objects.h"

int call_unwind(int version, int actions) {
    (void)version;
    if (OS_IS_UNWINDING(actions))
        guards_abandon();
    return OS_KEEP_UNWINDING;
}

// Without the guard another thread may be using the scratch list, and the command's holds are lost.
static bool may_use_scratch(const Call *call) {
    return call->buffer && call->guards.used && call->guards.used == call->buffer->pool;
}

static WireSpan copy_arguments(const Argument *arguments, Payload *payload) {
    size_t count = 0;
    while (arguments[count].size)
        count++;
    WireSpan spans = payload_reserve(payload, count, sizeof(WireSpan));
    for (size_t i = 0; i < count; i++) {
        Argument each = arguments[i];
        WireSpan span =
            payload_add(payload, each.elements,
                        elements_to_read(each.elements, each.count, each.size), each.size);
        payload_put(payload, spans, i, &span, sizeof span);
    }
    return spans;
}

static bool is_doubtful_command(const Call *call) {
    const CommandBuffer *buffer = call->buffer;
    Names *names = call->names;
    return (names && ((may_use_scratch(call) && buffer_doubts(buffer, names)) ||
                      names_are_doubtful(call->device->id, names))) ||
           !buffer || !buffer_allows(buffer, buffer->pool, call->info->class_bit);
}

// About a vkCmd* command, or any call that a rule has opted in to.
static void ask_first(Call *call) {
    WireCommand body = {.command_buffer = call->handle};
    Record record;
    record_start(&record, call->arguments ? KIND_OPT_IN : KIND_COMMAND, call_command(call),
                 call->device->id, &body, sizeof body);
    if (call->names)
        body.names = names_copy(call->names, &record.payload);
    if (call->arguments)
        body.arguments = copy_arguments(call->arguments, &record.payload);
    ask_aside(call, &record);
    // The call keeps the number that its finding has. That finding is none of its own record's.
    if (call->arguments && call->has_findings) {
        call->record.header.order = record.header.order;
        call->has_findings = false;
    }
}

static void accept_command(Call *call, uint32_t command_count) {
    CommandBuffer *buffer = call->buffer;
    STORE(buffer->command_count, command_count);
    if (!may_use_scratch(call))
        return;
    Origin origin = {call->caller, os_thread_id(), call_command(call), call->instance->full_stacks};
    if (call->names)
        buffer_take_names(buffer, call->names, origin);
    if (call->info->is_action && !LOAD(buffer->has_action))
        tell_first_action(buffer, call_command(call), call->caller);
}

static bool is_logged_before(WireTiming timing) {
    return timing == TIMING_JUDGED || timing == TIMING_BEFORE || timing == TIMING_RECORDED;
}

static void admit(Call *call) {
    const CommandInfo *info = call->info;
    if ((call->buffer && !call_guard(call, call->buffer->pool, false)) ||
        (call->queue && !call_guard_queue(call)) || (info->hooks.guard && !info->hooks.guard(call)))
        return;
    bool is_command = info->timing == TIMING_RECORDED || info->timing == TIMING_COUNTED;
    if ((is_command && is_doubtful_command(call)) || call->arguments)
        ask_first(call);
    WireHeader *header = &call->record.header;
    if (call->buffer)
        header->command_count = LOAD(call->buffer->command_count) + (info->class_bit != 0);

    if (info->hooks.precheck && !call->is_refused)
        precheck(call, info->hooks.precheck);
    if (info->timing == TIMING_OBSERVING)
        header->began = latest_order();
    else if (info->timing == TIMING_CREATING)
        judge_creation(call);
    else if (is_logged_before(info->timing) && !call->is_refused)
        judge_and_log(call);

    if (call->buffer && info->class_bit && !call->is_refused)
        accept_command(call, header->command_count);
    if (info->hooks.precede && call->next && !call->is_refused)
        info->hooks.precede(call);
}

bool call_before(Call *call) {
    payload_init(&call->lookup.changes);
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
    if (timing == TIMING_MAKING && (LOAD(opt_ins[call_command(call)]) & OPT_IN_FLAG_NEW_OBJECTS)) {
        call->record.header.began = call->record.header.order;
        precheck(call, NULL);
    }
    bool was_applied = is_logged_before(timing) && call->record.header.order && call->next;
    if (call->result == VK_ERROR_DEVICE_LOST || (call->result < 0 && was_applied))
        log_failure(call);
}

void call_after(Call *call) {
    bool was_let_through = call->device && !call->is_refused;
    if (was_let_through)
        log_outcome(call);
    guards_release(&call->guards);
    if (was_let_through && call->info->hooks.finish) {
        os_lock();
        call->info->hooks.finish(call);
        os_unlock();
    }
    payload_finish(&call->record.payload);
    payload_finish(&call->lookup.changes);
}
