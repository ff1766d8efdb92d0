#include "intercept/call.h"

#include "capture/sites.h"
#include "dispatch/messengers.h"
#include "intercept/overlap.h"
#include "os/os.h"

static _Atomic uint64_t latest_number;
static _Thread_local uint32_t introduced_to_generation;

// What a forked child inherits is unknown to its checker, if it has one.
bool call_is_checked(const Call *call) {
    return channel_is_open() && call->instance->generation == channel_generation();
}

void call_start_on_instance(Call *call, Instance *instance, Command command, WireKind kind,
                            const void *body, size_t body_size) {
    call->instance = instance;
    call->marked = NULL;
    call->created = 0;
    call->asked = call->may_learn = false;
    record_init(&call->record, kind, body, body_size);
    steps_init(&call->steps);
    call->record.header.command = command;
    call->record.header.owner = instance->id;
    call->record.header.thread = os_thread_id();
}

void call_start(Call *call, const Device *device, Command command, uintptr_t caller, WireKind kind,
                const void *body, size_t body_size) {
    Instance *instance = device->instance;
    // The loader holds its own lock while it creates a device, so that is no time to wait for Node.
    if (!instance->configured && caller && kind != KIND_DEVICE)
        call_configure(instance);
    call_start_on_instance(call, instance, command, kind, body, body_size);
    call->record.header.owner = device->id;
    if (!caller)
        return;
    call->record.header.site = site_find(caller);
    if (instance->full_stacks || kind == KIND_DEVICE) {
        os_lock();
        call->record.header.frames = site_add_stack(&call->record.payload);
        os_unlock();
    }
}

void call_finish(Call *call) {
    payload_finish(&call->record.payload);
    steps_finish(&call->steps);
}

uint64_t call_latest_number(void) {
    return latest_number;
}

static void introduce_thread(void) {
    introduced_to_generation = channel_generation();
    char name[OS_THREAD_NAME_BYTES];
    os_thread_name(name);
    WireThread body = {0};
    Record record;
    record_init(&record, KIND_THREAD, &body, sizeof body);
    record.header.thread = os_thread_id();
    body.name = payload_add_text(&record.payload, name, sizeof name);
    channel_tell(&record);
    payload_finish(&record.payload);
}

// Numbers rise along the log. A call that is logged twice keeps its number if none came between.
static bool prepare(Call *call) {
    if (!call_number(call) || call_number(call) != latest_number) {
        atomic_store_explicit(&latest_number, latest_number + 1, memory_order_release);
        call->record.header.number = (double)latest_number;
    }
    if (!call_is_checked(call)) {
        channel_note_unchecked();
        return false;
    }
    if (introduced_to_generation != channel_generation())
        introduce_thread();
    return true;
}

static const WireReply *exchange(Call *call, WireMode mode) {
    return prepare(call) ? channel_exchange(&call->record, mode) : NULL;
}

void call_tell(Call *call) {
    if (prepare(call))
        channel_tell(&call->record);
}

void call_send(Call *call) {
    os_lock();
    call_tell(call);
    os_unlock();
    call_finish(call);
}

void call_commit(Call *call) {
    const WireReply *reply = exchange(call, MODE_COMMIT);
    if (reply) {
        mirror_correct(reply);
        call->created = state_from_wire(reply->created);
        messengers_print_notices(reply);
    }
}

void call_configure(Instance *instance) {
    WireStack body = {0};
    Call call;
    call_start_on_instance(&call, instance, COMMAND_vkCreateInstance, KIND_CONFIGURE, &body,
                           sizeof body);
    os_lock();
    body.has_callbacks = messengers_exist(instance);
    const WireReply *reply = !instance->configured && call_is_checked(&call)
                                 ? channel_exchange(&call.record, MODE_ASK)
                                 : NULL;
    if (reply)
        instance->full_stacks = reply->flags & REPLY_FLAG_FULL_STACKS;
    instance->configured = true;
    if (reply)
        messengers_deliver(instance, reply);
    os_unlock();
    call_finish(&call);
}

// Only a call with findings pays for unwinding. Returns whether the call is refused.
static bool report_findings(const Call *call) {
    WireStack body = {.has_callbacks = messengers_exist(call->instance)};
    Record record;
    record_init(&record, KIND_STACK, &body, sizeof body);
    record.header.frames = site_add_stack(&record.payload);
    const WireReply *reply = channel_exchange(&record, MODE_ASK);
    payload_finish(&record.payload);
    if (!reply)
        return false;
    uint64_t mark = call->marked ? call->marked->user : 0;
    // A test's callback may throw, and a mark left behind would accuse every other thread.
    pool_release(call->marked);
    bool refused = messengers_deliver(call->instance, reply);
    if (call->marked)
        pool_try_mark(call->marked, mark, call->record.header.site);
    return refused;
}

typedef enum Verdict {
    CLEARED,
    CLEAN,
    LET_THROUGH,
    REFUSED
} Verdict;

static Verdict judge(Call *call) {
    if (steps_take(&call->steps, &call->created))
        return CLEARED;
    call->asked = true;
    const WireReply *reply = exchange(call, MODE_ASK);
    if (reply && (reply->flags & REPLY_FLAG_NEEDS_STACK))
        return report_findings(call) ? REFUSED : LET_THROUGH;
    if (reply) {
        mirror_correct(reply);
        call->may_learn = reply->flags & REPLY_FLAG_CLEARED;
        messengers_print_notices(reply);
    }
    // Clean commands are usually not logged at all, and numbers must not depend on that.
    if (call->record.header.kind == KIND_COMMAND)
        latest_number--;
    return CLEAN;
}

bool call_decide(Call *call) {
    Verdict verdict = judge(call);
    if (verdict == CLEARED)
        call_tell(call);
    else if (verdict == LET_THROUGH)
        call_commit(call);
    else if (call->may_learn)
        steps_learn(&call->steps, 0);
    return verdict != REFUSED;
}

bool call_decide_creation(Call *call) {
    return judge(call) != REFUSED;
}

void call_log_creation(Call *call) {
    if (!call->asked) {
        call_tell(call);
        return;
    }
    call_commit(call);
    if (call->may_learn)
        steps_learn(&call->steps, call->created);
}

void call_log_nothing(Call *call) {
    // Later calls get the same numbers whether or not this one was asked.
    if (!call_number(call))
        prepare(call);
}

void call_failed(const Call *call, const Device *device, uint64_t handle, VkResult result) {
    WireFailure body = {handle, call->record.header.number, result == VK_ERROR_DEVICE_LOST};
    Call failure;
    call_start(&failure, device, call->record.header.command, 0, KIND_FAILURE, &body, sizeof body);
    failure.record.header.site = call->record.header.site;
    os_lock();
    call_commit(&failure);
    os_unlock();
    call_finish(&failure);
}

void call_send_object(const Device *device, Command command, WireKind kind, WireObject body) {
    Call call;
    call_start(&call, device, command, 0, kind, &body, sizeof body);
    os_lock();
    if (body.type == VK_OBJECT_TYPE_FENCE)
        fence_forget(device, (VkFence)body.handle);
    call_tell(&call);
    os_unlock();
    call_finish(&call);
}
