#include "intercept/recording.h"

#include "intercept/skeleton.h"
#include "shadow/objects/objects.h"
#include "threads/hunt.h"

__attribute__((noinline)) Recording recording_enter_slowly(Command command, uint64_t handle,
                                                           uintptr_t caller, Names *names,
                                                           const Argument *arguments) {
    Call call;
    call_start(&call, command, handle, caller, NULL, 0);
    call.names = names;
    call.arguments = arguments;
    bool goes_down = call_before(&call);
    if (names)
        names_finish(names);
    return (Recording){goes_down ? call.next : NULL, call.guards.used};
}

// Returns false, and changes nothing, if the checker must see the names first.
static bool take_names(CommandBuffer *buffer, Names *names, uint64_t who, uintptr_t caller) {
    const Device *device = LOAD(buffer->device);
    const Scratch *scratch = buffer->holdings.scratch;
    if (scratch && scratch_knows_all(scratch, names)) {
        names_finish(names);
        return true;
    }
    if (names_are_doubtful(device->id, names) || buffer_doubts(buffer, names))
        return false;
    buffer_take_names(buffer, names,
                      (Origin){caller, (uint32_t)who, (uint16_t)(who >> 32),
                               LOAD(device->instance->full_stacks)});
    names_finish(names);
    return true;
}

__attribute__((noinline)) Recording recording_enter(Command command, uint64_t handle,
                                                    uintptr_t caller, Names *names) {
    CommandBuffer *buffer = map_peek(&buffers, 0, handle);
    Pool *pool = buffer ? LOAD(buffer->pool) : NULL;
    const CommandInfo *info = &commands[command];
    uint64_t who = who_calls(command);
    if (!pool || is_handover(&pool->visit, (uint32_t)who) ||
        !buffer_allows(buffer, pool, info->class_bit) || !mark_try(&pool->user, who, caller))
        return recording_enter_slowly(command, handle, caller, names, NULL);
    if (names && !take_names(buffer, names, who, caller)) {
        pool_release(pool);
        return recording_enter_slowly(command, handle, caller, names, NULL);
    }
    if (info->is_action && !LOAD(buffer->has_action))
        tell_first_action(buffer, command, caller);
    // Not an atomic addition: the mark already makes this thread the only writer.
    STORE(buffer->command_count, LOAD(buffer->command_count) + 1);
    return (Recording){LOAD(buffer->device)->next[command], pool};
}
