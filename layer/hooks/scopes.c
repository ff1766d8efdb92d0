// Commands that open or close a scope, and labels.
#include "hooks.h"

static bool is_command(const Call *call, Command first, Command second) {
    return call->record.header.command == first || call->record.header.command == second;
}

static ActiveQueries *queries_of(const Call *call) {
    Stage *stage = call->buffer ? buffer_stage(call->buffer) : NULL;
    return stage ? &stage->queries : NULL;
}

// Which of the active ones it is, if any, decides the next state.
void describe_query(Call *call) {
    const WireScopeCommand *given = ARGUMENTS(call, ScopeCommand);
    const ActiveQueries *queries = queries_of(call);
    steps_consider(&call->steps, queries ? queries_find(queries, given->object, given->query) : 0);
    describe_buffer(call);
}

void apply_begin_query(Call *call) {
    ActiveQueries *queries = queries_of(call);
    if (queries)
        queries_begin(queries, ARGUMENTS(call, ScopeCommand)->object,
                      ARGUMENTS(call, ScopeCommand)->query);
}

void apply_end_query(Call *call) {
    ActiveQueries *queries = queries_of(call);
    if (queries)
        queries_end(queries, ARGUMENTS(call, ScopeCommand)->object,
                    ARGUMENTS(call, ScopeCommand)->query);
}

void describe_begin_rendering(Call *call) {
    steps_consider(&call->steps, call->buffer && LOAD(call->buffer->has_action));
    describe_buffer(call);
}

void apply_begin_render_pass(Call *call) {
    if (call->buffer)
        call->buffer->framebuffer = ARGUMENTS(call, ScopeCommand)->framebuffer;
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
    steps_add_bare(&call->steps, 0);
    steps_doubt(&call->steps, balance ? !balance->open && call->buffer->is_secondary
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
