// Query pools, their commands, and reading their results.
#include "puppet.h"

enum {
    QUERIES = 4
};

static VkResult create_pool(void) {
    VkQueryPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                  .queryType = number32("type", VK_QUERY_TYPE_TIMESTAMP),
                                  .queryCount = QUERIES,
                                  .pipelineStatistics = number32("statistics", 0)};
    return create("vkCreateQueryPool", VK_OBJECT_TYPE_QUERY_POOL, operand(), &info);
}

static VkResult reset_queries(void) {
    Object *buffer = object_named(operand());
    RECORD(buffer, vkCmdResetQueryPool, object_named(operand())->handle, number32("query", 0),
           number32("count", 1));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult begin_query(void) {
    Object *buffer = object_named(operand());
    RECORD(buffer, vkCmdBeginQuery, object_named(operand())->handle, number32("query", 0),
           number32("flags", 0));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult end_query(void) {
    Object *buffer = object_named(operand());
    RECORD(buffer, vkCmdEndQuery, object_named(operand())->handle, number32("query", 0));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult write_timestamp(void) {
    Object *buffer = object_named(operand());
    VkQueryPool pool = object_named(operand())->handle;
    VkPipelineStageFlagBits stage = VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT;
    if (flag("v2"))
        RECORD(buffer, vkCmdWriteTimestamp2, stage, pool, number32("query", 0));
    else
        RECORD(buffer, vkCmdWriteTimestamp, stage, pool, number32("query", 0));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult copy_results(void) {
    Object *buffer = object_named(operand());
    VkQueryPool pool = object_named(operand())->handle;
    RECORD(buffer, vkCmdCopyQueryPoolResults, pool, number32("query", 0), number32("count", 1),
           object_named(operand())->handle, 0, sizeof(uint64_t), VK_QUERY_RESULT_64_BIT);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult read_results(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    uint64_t results[QUERIES];
    return ON_DEVICE(device, vkGetQueryPoolResults)(
        device->handle, pool->handle, number32("query", 0), number32("count", 1), sizeof results,
        results, sizeof *results,
        VK_QUERY_RESULT_64_BIT | number32("flags", VK_QUERY_RESULT_WAIT_BIT));
}

const Verb query_verbs[] = {
    {"query-pool", create_pool},    {"reset-queries", reset_queries},
    {"begin-query", begin_query},   {"end-query", end_query},
    {"timestamp", write_timestamp}, {"copy-results", copy_results},
    {"results", read_results},      {0},
};
