// vkCmd* commands. Most need only recording_enter; those that carry state have hooks here.
#include "intercept/recording.h"

#include "capture/capture.h"

#include <stdlib.h>

#define LOAD(member) atomic_load_explicit(&(member), memory_order_relaxed)

Owner owner_of(VkCommandBuffer handle) {
    Owner owner = {.buffer = map_find(&buffers, 0, BITS(handle))};
    if (owner.buffer) {
        owner.pool = owner.buffer->pool;
        owner.device = owner.buffer->device;
    } else {
        owner.device = device_of_stale(handle, &owner.undeliverable);
    }
    return owner;
}

// Not an atomic addition: the pool's mark already makes this thread the only writer.
static uint32_t count_commands(Buffer *buffer, int change) {
    if (!buffer)
        return 0;
    uint32_t count = LOAD(buffer->command_count) + (uint32_t)change;
    atomic_store_explicit(&buffer->command_count, count, memory_order_relaxed);
    return count;
}

static bool decide_command(Call *call, Owner owner, VkCommandBuffer handle) {
    os_lock();
    Buffer *buffer = map_peek(&buffers, 0, BITS(handle));
    bool allowed = buffer && (state_allowance(buffer_state(buffer)) &
                              command_classes[call->record.header.command]);
    allowed = allowed || call_decide(call);
    // With nobody to ask, later commands need not come this way.
    if (buffer && !call_is_checked(call))
        buffer_set_state(buffer, (State)UINT32_MAX << 32);
    os_unlock();
    return allowed && !owner.undeliverable;
}

__attribute__((noinline)) static Recording enter_slowly(VkCommandBuffer handle, Command command,
                                                        uintptr_t caller) {
    Recording recording = {0};
    Owner owner = owner_of(handle);
    if (!owner.device)
        return recording;
    WireRecording body = {.buffer = BITS(handle)};
    Call call;
    call_start(&call, owner.device, command, caller, KIND_COMMAND, &body, sizeof body);
    if (pool_claim((Use){owner.device, owner.pool, handle, &call}, &recording.claimed) &&
        decide_command(&call, owner, handle)) {
        count_commands(owner.buffer, 1);
        recording.next = owner.device->next[command];
    }
    call_finish(&call);
    return recording;
}

__attribute__((noinline)) Recording recording_enter(VkCommandBuffer handle, Command command,
                                                    uintptr_t caller) {
    Buffer *buffer = map_peek(&buffers, 0, BITS(handle));
    Pool *pool = buffer ? LOAD(buffer->pool) : NULL;
    if (!pool || LOAD(buffer->epoch) != LOAD(pool->epoch) ||
        !(state_allowance(LOAD(buffer->state)) & command_classes[command]) ||
        !pool_try_mark(pool, mark_for(command), caller))
        return enter_slowly(handle, command, caller);
    count_commands(buffer, 1);
    return (Recording){LOAD(buffer->device)->next[command], pool};
}

// Marks the pool of each secondary as being read. `read` has room for them all.
static bool read_secondaries(Call *call, Owner owner, WireSpan secondaries, Pool **read) {
    bool allowed = true;
    for (uint32_t i = 0, count = 0; i < secondaries.count; i++) {
        VkCommandBuffer handle =
            (VkCommandBuffer)captured_handle(&call->record.payload, secondaries, i);
        const Buffer *secondary = map_find(&buffers, 0, BITS(handle));
        Pool *pool = secondary ? secondary->pool : NULL;
        if (!pool || pool == owner.pool || (count && read[count - 1] == pool))
            continue;
        read[count++] = pool;
        allowed &= pool_start_reading((Use){owner.device, pool, handle, call});
    }
    return allowed;
}

static void execute_commands(VkCommandBuffer handle, uint32_t count,
                             const VkCommandBuffer *secondaries) {
    Owner owner = owner_of(handle);
    if (!owner.device)
        return;
    WireExecute body = {.recording.buffer = BITS(handle)};
    Call call;
    call_start(&call, owner.device, COMMAND_vkCmdExecuteCommands, CALLER, KIND_EXECUTE, &body,
               sizeof body);
    body.secondaries =
        capture_handles(&call.record.payload, secondaries, count, sizeof(VkCommandBuffer), 0);
    Pool *claimed = NULL;
    Pool **read = calloc(body.secondaries.items.count + 1, sizeof(Pool *));
    bool allowed = pool_claim((Use){owner.device, owner.pool, handle, &call}, &claimed) &&
                   (!read || read_secondaries(&call, owner, body.secondaries.items, read));
    if (allowed) {
        body.recording.command_count = count_commands(owner.buffer, 1);
        os_lock();
        allowed = call_decide(&call);
        os_unlock();
        count_commands(owner.buffer, allowed ? 0 : -1);
    }
    call_finish(&call);
    if (allowed && !owner.undeliverable)
        NEXT(owner.device, vkCmdExecuteCommands)(handle, count, secondaries);
    for (Pool **pool = read; pool && *pool; pool++)
        pool_stop_reading(*pool);
    free(read);
    pool_release(claimed);
}

static Recording enter_event_command(VkCommandBuffer handle, Command command, uintptr_t caller,
                                     WireEventCommand body) {
    Recording recording = recording_enter(handle, command, caller);
    Owner owner = owner_of(handle);
    if (recording.next && owner.buffer) {
        body.recording = (WireRecording){BITS(handle), LOAD(owner.buffer->command_count)};
        Call call;
        call_start(&call, owner.device, command, 0, KIND_EVENT_COMMAND, &body, sizeof body);
        call_send(&call);
    }
    return recording;
}

static void change_event(Command command, uintptr_t caller, VkCommandBuffer handle, VkEvent event,
                         VkPipelineStageFlags stages) {
    WireEventCommand body = {
        .event = BITS(event), .stages = stages, .sets = command == COMMAND_vkCmdSetEvent};
    Recording recording = enter_event_command(handle, command, caller, body);
    if (recording.next)
        ((PFN_vkCmdSetEvent)recording.next)(handle, event, stages);
    pool_release(recording.claimed);
}

static void set_event(VkCommandBuffer handle, VkEvent event, VkPipelineStageFlags stages) {
    change_event(COMMAND_vkCmdSetEvent, CALLER, handle, event, stages);
}

static void reset_event(VkCommandBuffer handle, VkEvent event, VkPipelineStageFlags stages) {
    change_event(COMMAND_vkCmdResetEvent, CALLER, handle, event, stages);
}

// The three kinds of barrier begin alike.
static uint64_t barrier_stages(const void *barriers, uint32_t count, size_t size) {
    uint64_t stages = 0;
    if (capture_array_pointer(barriers, count, size).status != POINTER_STATUS_VALID)
        return 0;
    for (uint32_t i = 0; i < count; i++)
        stages |= ((const VkMemoryBarrier2 *)((const char *)barriers + i * size))->srcStageMask;
    return stages;
}

static uint64_t source_stages(const VkDependencyInfo *info) {
    if (!os_readable(info, sizeof *info))
        return 0;
    return barrier_stages(info->pMemoryBarriers, info->memoryBarrierCount,
                          sizeof(VkMemoryBarrier2)) |
           barrier_stages(info->pBufferMemoryBarriers, info->bufferMemoryBarrierCount,
                          sizeof(VkBufferMemoryBarrier2)) |
           barrier_stages(info->pImageMemoryBarriers, info->imageMemoryBarrierCount,
                          sizeof(VkImageMemoryBarrier2));
}

static void set_event2_as(Command command, uintptr_t caller, VkCommandBuffer handle, VkEvent event,
                          const VkDependencyInfo *info) {
    WireEventCommand body = {.event = BITS(event), .stages = source_stages(info), .sets = true};
    Recording recording = enter_event_command(handle, command, caller, body);
    if (recording.next)
        ((PFN_vkCmdSetEvent2)recording.next)(handle, event, info);
    pool_release(recording.claimed);
}

static void set_event2(VkCommandBuffer handle, VkEvent event, const VkDependencyInfo *info) {
    set_event2_as(COMMAND_vkCmdSetEvent2, CALLER, handle, event, info);
}

static void set_event2_khr(VkCommandBuffer handle, VkEvent event, const VkDependencyInfo *info) {
    set_event2_as(COMMAND_vkCmdSetEvent2KHR, CALLER, handle, event, info);
}

static void reset_event2_as(Command command, uintptr_t caller, VkCommandBuffer handle,
                            VkEvent event, VkPipelineStageFlags2 stages) {
    Recording recording =
        enter_event_command(handle, command, caller, (WireEventCommand){.event = BITS(event)});
    if (recording.next)
        ((PFN_vkCmdResetEvent2)recording.next)(handle, event, stages);
    pool_release(recording.claimed);
}

static void reset_event2(VkCommandBuffer handle, VkEvent event, VkPipelineStageFlags2 stages) {
    reset_event2_as(COMMAND_vkCmdResetEvent2, CALLER, handle, event, stages);
}

static void reset_event2_khr(VkCommandBuffer handle, VkEvent event, VkPipelineStageFlags2 stages) {
    reset_event2_as(COMMAND_vkCmdResetEvent2KHR, CALLER, handle, event, stages);
}

const Hook recording_hooks[] = {
    HOOK(vkCmdExecuteCommands, execute_commands), HOOK(vkCmdSetEvent, set_event),
    HOOK(vkCmdResetEvent, reset_event),           HOOK(vkCmdSetEvent2, set_event2),
    HOOK(vkCmdSetEvent2KHR, set_event2_khr),      HOOK(vkCmdResetEvent2, reset_event2),
    HOOK(vkCmdResetEvent2KHR, reset_event2_khr),  {0},
};
