// Begin, end, reset, and executing secondaries.
#include "hooks.h"

void describe_buffer(Call *call) {
    steps_add_buffer(&call->steps, call->buffer, 0, 0);
}

void apply_reset_buffer(Call *call) {
    if (call->buffer)
        buffer_discard(call->buffer);
}

void apply_end(Call *call) {
    if (call->buffer)
        buffer_close_stage(call->buffer);
}

void apply_begin(Call *call) {
    apply_reset_buffer(call);
    if (call->buffer)
        STORE(call->buffer->command_count, 0);
}

static uint32_t secondary_count(const Call *call) {
    return call->buffer ? ARGUMENTS(call, VkCmdExecuteCommands)->pCommandBuffers.count : 0;
}

static uint64_t secondary_at(const Call *call, uint32_t index) {
    return ITEMS(call, ARGUMENTS(call, VkCmdExecuteCommands)->pCommandBuffers, uint64_t)[index];
}

bool claim_secondaries(Call *call) {
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        const Buffer *secondary = map_find(&buffers, 0, secondary_at(call, i));
        if (secondary && !call_claim_reading(call, secondary))
            return false;
    }
    return true;
}

void describe_execute(Call *call) {
    describe_buffer(call);
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        Buffer *secondary = map_peek(&buffers, 0, secondary_at(call, i));
        bool is_held = secondary && buffer_may_hold(call->buffer, secondary);
        steps_add_buffer(&call->steps, secondary, buffer_state(call->buffer).id,
                         is_held ? STEP_FLAG_REPEATED : 0);
    }
}

void apply_execute(Call *call) {
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        Buffer *secondary = map_peek(&buffers, 0, secondary_at(call, i));
        if (secondary)
            buffer_hold(call->buffer, secondary);
    }
}
