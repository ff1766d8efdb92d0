// Begin, end, reset, and executing secondaries.
#include "hooks.h"
#include "intercept/overlaps.h"

void describe_buffer(Call *call) {
    lookup_add_buffer(&call->lookup, call->buffer, 0, 0);
}

void apply_reset_buffer(Call *call) {
    if (call->buffer)
        buffer_discard(call->buffer);
}

void describe_end(Call *call) {
    const CommandBuffer *buffer = call->buffer;
    lookup_mix_in(&call->lookup, buffer && LOAD(buffer->has_action));
    describe_buffer(call);
    lookup_ask_if(&call->lookup, buffer && buffer->is_secondary &&
                                     (buffer->balances[REGION_LABEL].open ||
                                      buffer->balances[REGION_MARKER].open));
}

void apply_end(Call *call) {
    if (call->buffer)
        buffer_close_scratch(call->buffer);
}

void apply_begin(Call *call) {
    CommandBuffer *buffer = call->buffer;
    if (!buffer)
        return;
    buffer_discard(buffer);
    STORE(buffer->command_count, 0);
    STORE(buffer->has_action, false);
    memset(buffer->balances, 0, sizeof buffer->balances);
    buffer->framebuffer = ARGUMENTS(call, VkBeginCommandBuffer)->framebuffer;
}

static uint32_t secondary_count(const Call *call) {
    return call->buffer ? ARGUMENTS(call, VkCmdExecuteCommands)->pCommandBuffers.count : 0;
}

static uint64_t secondary_at(const Call *call, uint32_t index) {
    return ITEMS(call, ARGUMENTS(call, VkCmdExecuteCommands)->pCommandBuffers, uint64_t)[index];
}

bool guard_secondaries(Call *call) {
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        const CommandBuffer *secondary = map_find(&buffers, 0, secondary_at(call, i));
        if (secondary && !call_guard_reading(call, secondary))
            return false;
    }
    return true;
}

static State secondary_state(const Call *call, uint32_t index) {
    const CommandBuffer *secondary = map_peek(&buffers, 0, secondary_at(call, index));
    return secondary ? buffer_state(secondary) : (State){0};
}

// What the secondaries make of their parent's scopes mostly depends only on whether they have work.
static void consider_secondaries(Call *call) {
    uint32_t traits = 0;
    for (uint32_t i = 0; i < secondary_count(call); i++)
        traits |= secondary_state(call, i).traits;
    lookup_mix_in(&call->lookup, (traits & TRAIT_HAS_WORK) | LOAD(call->buffer->has_action));
    if (!(traits & TRAIT_CHAINED) && !call->buffer->is_secondary)
        return;
    for (uint32_t i = 0; i < secondary_count(call); i++)
        lookup_mix_in(&call->lookup, secondary_state(call, i).id);
}

void describe_execute(Call *call) {
    if (call->buffer)
        consider_secondaries(call);
    describe_buffer(call);
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        CommandBuffer *secondary = map_peek(&buffers, 0, secondary_at(call, i));
        bool is_held = secondary && buffer_may_hold(call->buffer, secondary);
        lookup_add_buffer(&call->lookup, secondary, buffer_state(call->buffer).id,
                          is_held ? KEY_FLAG_REPEATED : 0);
        uint64_t framebuffer = secondary ? secondary->framebuffer : 0;
        lookup_ask_if(&call->lookup, framebuffer && call->buffer->framebuffer &&
                                         framebuffer != call->buffer->framebuffer);
    }
}

void apply_execute(Call *call) {
    for (uint32_t i = 0; i < secondary_count(call); i++) {
        CommandBuffer *secondary = map_peek(&buffers, 0, secondary_at(call, i));
        if (secondary)
            buffer_hold(call->buffer, secondary);
    }
}
