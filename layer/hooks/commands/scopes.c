// Commands that open or close a scope, and labels.
#include "hooks.h"

static bool is_command(const Call *call, Command first, Command second) {
    return call->record.header.command == first || call->record.header.command == second;
}

static ActiveQueries *queries_of(const Call *call) {
    Scratch *scratch = call->buffer ? buffer_scratch(call->buffer) : NULL;
    return scratch ? &scratch->queries : NULL;
}

// The copies of all four commands begin alike.
static const WireVkCmdEndQuery *query_of(const Call *call) {
    return ARGUMENTS(call, VkCmdEndQuery);
}

// Which of the active ones it is, if any, decides the next state.
void describe_query(Call *call) {
    const WireVkCmdEndQuery *given = query_of(call);
    const ActiveQueries *queries = queries_of(call);
    lookup_mix_in(&call->lookup,
                  queries ? queries_find(queries, given->queryPool, given->query) : 0);
    // Without a digest the call asks, and nothing is learnt from the reply.
    if (queries && queries_are_full(queries))
        call->lookup.digest = 0;
    describe_buffer(call);
}

void apply_begin_query(Call *call) {
    ActiveQueries *queries = queries_of(call);
    if (queries)
        queries_begin(queries, query_of(call)->queryPool, query_of(call)->query);
}

void apply_end_query(Call *call) {
    ActiveQueries *queries = queries_of(call);
    if (queries)
        queries_end(queries, query_of(call)->queryPool, query_of(call)->query);
}

void describe_begin_rendering(Call *call) {
    lookup_mix_in(&call->lookup, call->buffer && LOAD(call->buffer->has_action));
    describe_buffer(call);
}

void apply_begin_render_pass(Call *call) {
    // The copies of both versions begin alike.
    WireSpan info = ARGUMENTS(call, VkCmdBeginRenderPass)->pRenderPassBegin;
    if (call->buffer)
        call->buffer->framebuffer = ITEM(call, info, WireVkRenderPassBeginInfo).framebuffer;
}

static Balance *balance_of(const Call *call) {
    bool is_marker =
        is_command(call, COMMAND_vkCmdDebugMarkerBeginEXT, COMMAND_vkCmdDebugMarkerEndEXT);
    return call->buffer ? &call->buffer->balances[is_marker ? REGION_MARKER : REGION_LABEL] : NULL;
}

void apply_begin_label(Call *call) {
    Balance *balance = balance_of(call);
    if (balance)
        balance->open++;
    else if (call->queue)
        call->queue->own_labels++;
}

void describe_end_label(Call *call) {
    const Balance *balance = balance_of(call);
    lookup_add_bare(&call->lookup, 0);
    lookup_ask_if(&call->lookup, balance ? !balance->open && call->buffer->is_secondary
                                         : !call->queue || !call->queue->own_labels);
}

void apply_end_label(Call *call) {
    Balance *balance = balance_of(call);
    if (balance && balance->open)
        balance->open--;
    else if (balance)
        balance->unmatched_ends++;
    else if (call->queue && call->queue->own_labels)
        call->queue->own_labels--;
}
