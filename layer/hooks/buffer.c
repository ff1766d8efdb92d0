// Begin, end, reset, and executing secondaries.
#include "intercept/call.h"

static void describe(Call *call) {
    steps_add_buffer(&call->steps, call->buffer, 0, 0);
}

static void reset(Call *call) {
    if (call->buffer)
        buffer_discard(call->buffer);
}

static void begin(Call *call) {
    reset(call);
    if (call->buffer)
        STORE(call->buffer->command_count, 0);
}

const Hook reset_buffer_hook = {.describe = describe, .apply = reset};
const Hook begin_buffer_hook = {.describe = describe, .apply = begin};
const Hook end_buffer_hook = {.describe = describe};

static uint32_t secondary_count(const Call *call) {
    return call->buffer ? ARGUMENTS(call, VkCmdExecuteCommands)->pCommandBuffers.count : 0;
}

static uint64_t secondary_at(const Call *call, uint32_t index) {
    return ITEMS(call, ARGUMENTS(call, VkCmdExecuteCommands)->pCommandBuffers, uint64_t)[index];
}

static bool claim_secondaries(Call *call) {
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        const Buffer *secondary = map_find(&buffers, 0, secondary_at(call, i));
        if (secondary && !call_claim_reading(call, secondary))
            return false;
    }
    return true;
}

static void describe_execute(Call *call) {
    describe(call);
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        Buffer *secondary = map_peek(&buffers, 0, secondary_at(call, i));
        bool is_held = secondary && buffer_may_hold(call->buffer, secondary);
        steps_add_buffer(&call->steps, secondary, buffer_state(call->buffer).id,
                         is_held ? STEP_FLAG_REPEATED : 0);
    }
}

static void hold_secondaries(Call *call) {
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        Buffer *secondary = map_peek(&buffers, 0, secondary_at(call, i));
        if (secondary)
            buffer_hold(call->buffer, secondary);
    }
}

const Hook execute_commands_hook = {
    .claim = claim_secondaries, .describe = describe_execute, .apply = hold_secondaries};
