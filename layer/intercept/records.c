#include "intercept/records.h"

#include "cache/precomputed.h"
#include "capture/sites.h"
#include "dispatch/messengers.h"
#include "shadow/objects/holdings.h"

static _Thread_local uint32_t introduced_to_generation;

void record_start(Record *record, WireKind kind, Command command, uint32_t owner, const void *body,
                  size_t body_size) {
    record_init(record, kind, body, body_size);
    record->header.command = command;
    record->header.owner = owner;
    record->header.thread = os_thread_id();
}

void record_add_stack(Record *record) {
    os_lock();
    record->header.frames = site_add_stack(&record->payload);
    os_unlock();
}

uint64_t latest_order(void) {
    return last_order;
}

// What a forked child inherits is unknown to its checker, if it has one.
bool instance_is_checked(const Instance *instance) {
    return channel_is_open() && instance->generation == channel_generation();
}

static void introduce_thread(void) {
    introduced_to_generation = channel_generation();
    char name[OS_THREAD_NAME_BYTES];
    os_thread_name(name);
    WireThread body = {0};
    Record record;
    record_start(&record, KIND_THREAD, 0, 0, &body, sizeof body);
    body.name = payload_add_text(&record.payload, name, sizeof name);
    channel_tell(&record);
    payload_finish(&record.payload);
}

void record_take_order(Record *record) {
    if (!record->header.order || record->header.order != last_order) {
        record->header.order = last_order + 1;
        atomic_store_explicit(&last_order, record->header.order, memory_order_release);
    }
}

static bool prepare(Record *record, const Instance *instance) {
    // Whether a legal precheck or opt-in is sent depends on the shim and the rules, and must not
    // make the next poll look new.
    if ((record->header.kind == KIND_PRECHECK || record->header.kind == KIND_OPT_IN) &&
        !record->header.order)
        record->header.order = last_order + 1;
    else
        record_take_order(record);
    if (!instance_is_checked(instance)) {
        channel_note_unchecked();
        return false;
    }
    if (introduced_to_generation != channel_generation())
        introduce_thread();
    return true;
}

void record_tell(Record *record, const Instance *instance) {
    if (prepare(record, instance))
        channel_tell(record);
}

void tell_first_action(CommandBuffer *buffer, Command command, uintptr_t caller) {
    const Device *device = LOAD(buffer->device);
    WireFirstAction body = {buffer->entry.handle};
    Record record;
    record_start(&record, KIND_FIRST_ACTION, command, device->id, &body, sizeof body);
    record.header.site = site_find(caller, NULL);
    if (device->instance->full_stacks)
        record_add_stack(&record);
    os_lock();
    channel_tell(&record);
    os_unlock();
    payload_finish(&record.payload);
    STORE(buffer->has_action, true);
}

void record_send(Record *record, const Instance *instance) {
    os_lock();
    record_tell(record, instance);
    os_unlock();
    payload_finish(&record->payload);
}

const WireReply *record_exchange(Record *record, const Instance *instance, WireMode mode) {
    const WireReply *reply = prepare(record, instance) ? channel_exchange(record, mode) : NULL;
    if (reply)
        messengers_print_notices(reply);
    return reply;
}

void instance_configure(Instance *instance) {
    WireStack body = {0};
    Record record;
    record_start(&record, KIND_CONFIGURE, COMMAND_vkCreateInstance, instance->id, &body,
                 sizeof body);
    os_lock();
    body.has_callbacks = messengers_exist(instance);
    const WireReply *reply = !instance->configured && instance_is_checked(instance)
                                 ? channel_exchange(&record, MODE_ASK)
                                 : NULL;
    if (reply) {
        instance->full_stacks = reply->flags & REPLY_FLAG_FULL_STACKS;
        instance->hunts_races = reply->flags & REPLY_FLAG_RACE_HUNT;
        instance->fits_precomputed = reply->flags & REPLY_FLAG_FITS_PRECOMPUTED;
        if (reply->flags & REPLY_FLAG_ALWAYS_ASK)
            always_asks = true;
        if (reply->flags & REPLY_FLAG_ALL_HOLDS)
            holdings_tell_all_from_now();
        for (uint32_t i = 0; i < reply->opt_ins.count; i++)
            opt_ins[i] |= ((const uint32_t *)reply_data(reply, reply->opt_ins))[i];
    }
    instance->configured = true;
    if (reply)
        messengers_deliver(instance, reply);
    os_unlock();
}

// Only a call with findings pays for unwinding.
bool deliver_findings(Instance *instance, Guards *guards) {
    WireStack body = {.has_callbacks = messengers_exist(instance)};
    Record record;
    record_init(&record, KIND_STACK, &body, sizeof body);
    record.header.frames = site_add_stack(&record.payload);
    const WireReply *reply = channel_exchange(&record, MODE_ASK);
    payload_finish(&record.payload);
    if (!reply)
        return false;
    // A test's callback may never return, and a mark left behind would accuse every other thread.
    guards_release(guards);
    bool refused = messengers_deliver(instance, reply);
    guards_retake(guards);
    return refused;
}
