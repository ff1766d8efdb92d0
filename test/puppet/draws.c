// Draws and dispatches, and what is bound for them.
#include "puppet.h"

static VkResult bind_pipeline(void) {
    Object *buffer = object_named(operand());
    Object *pipeline = object_named(operand());
    RECORD(buffer, vkCmdBindPipeline, pipeline->kind, pipeline->handle);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult bind_vertices(void) {
    Object *buffer = object_named(operand());
    List names = split(operand());
    const VkBuffer *buffers = pointer("array", (void *)handles_of(names));
    const VkDeviceSize *offsets = scratch(names.count * sizeof *offsets);
    if (flag("v2"))
        RECORD(buffer, vkCmdBindVertexBuffers2, 0, names.count, buffers, offsets, NULL, NULL);
    else
        RECORD(buffer, vkCmdBindVertexBuffers, 0, names.count, buffers, offsets);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult bind_indices(void) {
    Object *buffer = object_named(operand());
    RECORD(buffer, vkCmdBindIndexBuffer, object_named(operand())->handle, 0, VK_INDEX_TYPE_UINT16);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult draw(void) {
    Object *buffer = object_named(operand());
    bool indexed = flag("indexed");
    bool indirect = text("indirect", NULL) != NULL;
    if (indirect && indexed)
        RECORD(buffer, vkCmdDrawIndexedIndirect, handle_at("indirect"), 0, 1, 0);
    else if (indirect)
        RECORD(buffer, vkCmdDrawIndirect, handle_at("indirect"), 0, 1, 0);
    else if (indexed)
        RECORD(buffer, vkCmdDrawIndexed, 3, 1, 0, 0, 0);
    else
        RECORD(buffer, vkCmdDraw, 3, 1, 0, 0);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult dispatch(void) {
    Object *buffer = object_named(operand());
    if (text("indirect", NULL))
        RECORD(buffer, vkCmdDispatchIndirect, handle_at("indirect"), 0);
    else if (flag("base"))
        RECORD(buffer, vkCmdDispatchBase, 0, 0, 0, 1, 1, 1);
    else
        RECORD(buffer, vkCmdDispatch, 1, 1, 1);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult begin_conditional(void) {
    Object *buffer = object_named(operand());
    VkConditionalRenderingBeginInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_CONDITIONAL_RENDERING_BEGIN_INFO_EXT,
        .buffer = object_named(operand())->handle};
    RECORD(buffer, vkCmdBeginConditionalRenderingEXT, pointer("info", &info));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult end_conditional(void) {
    Object *buffer = object_named(operand());
    ON_DEVICE(buffer->parent, vkCmdEndConditionalRenderingEXT)(buffer->handle);
    return (VkResult)RETURNS_NOTHING;
}

const Verb draw_verbs[] = {
    {"bind-pipeline", bind_pipeline},
    {"bind-vertices", bind_vertices},
    {"bind-indices", bind_indices},
    {"draw", draw},
    {"dispatch", dispatch},
    {"begin-conditional", begin_conditional},
    {"end-conditional", end_conditional},
    {0},
};
