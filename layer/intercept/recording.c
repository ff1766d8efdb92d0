#include "intercept/recording.h"

__attribute__((noinline)) static Recording enter_slowly(Command command, uint64_t handle,
                                                        uintptr_t caller) {
    Call call;
    call_start(&call, command, handle, caller, NULL, 0);
    bool goes_down = call_before(&call);
    return (Recording){goes_down ? call.next : NULL, call.claims.used};
}

__attribute__((noinline)) Recording recording_enter(Command command, uint64_t handle,
                                                    uintptr_t caller) {
    Buffer *buffer = map_peek(&buffers, 0, handle);
    Pool *pool = buffer ? LOAD(buffer->pool) : NULL;
    if (!pool || !buffer_permits(buffer, pool, commands[command].permit_bit) ||
        !mark_try(&pool->user, who_calls(command), caller))
        return enter_slowly(command, handle, caller);
    // Not an atomic addition: the mark already makes this thread the only writer.
    STORE(buffer->command_count, LOAD(buffer->command_count) + 1);
    return (Recording){LOAD(buffer->device)->next[command], pool};
}
