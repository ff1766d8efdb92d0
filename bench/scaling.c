// Workloads that show whether a call costs more beside many objects.
#include "workload.h"

#include <stdlib.h>

static VkCommandPool *pools;
static VkCommandBuffer *buffers;

static void set_up_live_buffers(void) {
    buffers = calloc(size + 1, sizeof(VkCommandBuffer));
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, size, buffers);
    for (uint32_t i = 0; i < size; i++)
        record(&context, buffers[i], 0);
}

// The last buffer can be submitted again and again while the others stay pending.
static void set_up_pending(void) {
    set_up_live_buffers();
    for (uint32_t i = 0; i < size; i++)
        submit(&context, 1, &buffers[i], VK_NULL_HANDLE);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffers[size]);
    begin(buffers[size], VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    check(vkEndCommandBuffer(buffers[size]));
}

static void set_up_many_pools(void) {
    pools = calloc(size, sizeof(VkCommandPool));
    buffers = calloc(size, sizeof(VkCommandBuffer));
    for (uint32_t i = 0; i < size; i++) {
        pools[i] = create_pool(&context, 0);
        allocate(&context, pools[i], VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffers[i]);
    }
}

static void tear_down(void) {
    for (uint32_t i = 0; pools && i < size; i++)
        vkDestroyCommandPool(context.device, pools[i], NULL);
    free(pools);
    free(buffers);
}

static void run_empty_one_shot(long count) {
    for (long i = 0; i < count; i++)
        one_shot(&context, pool, 0);
}

static void run_resubmit(long count) {
    for (long i = 0; i < count; i++)
        submit(&context, 1, &buffers[size], VK_NULL_HANDLE);
}

static void run_many_pools(long count) {
    for (long i = 0; i < count; i++) {
        record(&context, buffers[i % size], 0);
        check(vkResetCommandPool(context.device, pools[i % size], 0));
    }
}

const Workload live_buffers_workload = {
    .set_up = set_up_live_buffers, .run = run_empty_one_shot, .tear_down = tear_down};
const Workload pending_workload = {
    .set_up = set_up_pending, .run = run_resubmit, .tear_down = tear_down};
const Workload many_pools_workload = {
    .set_up = set_up_many_pools, .run = run_many_pools, .tear_down = tear_down};
