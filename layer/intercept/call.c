#include "intercept/call.h"

#include "capture/sites.h"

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

void call_locate(Call *call, Record *record) {
    // Not in vkCreateDevice, where the loader holds its own lock: that is no time to wait for Node.
    if (!call->instance->configured)
        instance_configure(call->instance);
    const void *rest_of_frame = call + 1;
    record->header.site =
        site_find(call->caller, call->info->is_behind_loader ? rest_of_frame : NULL);
    if (call->instance->full_stacks || (call->instance->creation_stacks && call->info->can_leak))
        record_add_stack(record);
}

void call_start(Call *call, Command command, uint64_t handle, uintptr_t caller,
                const void *arguments, size_t size) {
    call->info = &commands[command];
    call->handle = handle;
    call->caller = caller;
    call->names = NULL;
    call->arguments = NULL;
    bool guessed = find_subject(call);
    Device *device = call->device;
    // A guess serves to report a freed buffer, which would only crash the driver.
    bool has_way_down = device && !(guessed && call->info->subject == SUBJECT_BUFFER);
    call->next = has_way_down ? device->next[command] : NULL;
    call->result = has_way_down ? VK_SUCCESS : VK_ERROR_VALIDATION_FAILED_EXT;
    call->instance = device ? device->instance : NULL;
    call->is_refused = call->has_findings = call->was_asked = false;

    uint32_t owner = device ? device->id : 0;
    record_start(&call->record, KIND_CALL, command, owner, arguments, size);
    call->copier = (Copier){.payload = &call->record.payload,
                            .digest = digest_with(0, command),
                            .is_for_secondary = call->buffer && LOAD(call->buffer->is_secondary)};
    if (device && call->info->has_line)
        call_locate(call, &call->record);
    call->guards.who = who_calls(command);
    call->guards.site = call->info->has_line ? call->record.header.site : caller;
    call->guards.used = NULL;
    call->guards.on_queues = NULL;
    call->guards.read_count = 0;
}
