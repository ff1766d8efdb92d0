// Workloads that show whether a destroy costs more beside many objects or many recordings.
#include "workload.h"

#include <stdlib.h>

// Every buffer aliases the memory of the context's vertices, so that one object has many holders.
static VkBuffer *live;
static VkCommandPool recordings;
static VkCommandBuffer commands;

static VkBuffer create_alias(void) {
    VkBuffer buffer = create_buffer(&context, MESH_USAGE);
    check(vkBindBufferMemory(context.device, buffer, context.vertices.memory, 0));
    return buffer;
}

static void record_use(VkCommandBuffer user, VkBuffer buffer) {
    begin(user, 0);
    vkCmdBindIndexBuffer(user, buffer, 0, VK_INDEX_TYPE_UINT16);
    check(vkEndCommandBuffer(user));
}

static void set_up_commands(void) {
    add_vertex_buffer(&context);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &commands);
}

static void set_up_objects(void) {
    set_up_commands();
    live = calloc(size, sizeof(VkBuffer));
    for (uint32_t i = 0; i < size; i++)
        live[i] = create_alias();
}

static void tear_down_objects(void) {
    for (uint32_t i = 0; i < size; i++)
        vkDestroyBuffer(context.device, live[i], NULL);
    free(live);
}

static void set_up_recordings(void) {
    set_up_commands();
    recordings = create_pool(&context, 0);
    VkCommandBuffer *buffers = calloc(size, sizeof(VkCommandBuffer));
    allocate(&context, recordings, VK_COMMAND_BUFFER_LEVEL_PRIMARY, size, buffers);
    for (uint32_t i = 0; i < size; i++)
        record_use(buffers[i], context.vertices.buffer);
    free(buffers);
}

static void tear_down_recordings(void) {
    vkDestroyCommandPool(context.device, recordings, NULL);
}

// The buffer is held when it is destroyed, so the layer has to find the one recording it spoils.
static void run(long count) {
    for (long i = 0; i < count; i++) {
        VkBuffer buffer = create_alias();
        record_use(commands, buffer);
        vkDestroyBuffer(context.device, buffer, NULL);
        check(vkResetCommandPool(context.device, pool, 0));
    }
}

const Workload live_objects_workload = {
    .set_up = set_up_objects, .run = run, .tear_down = tear_down_objects};
const Workload recordings_workload = {
    .set_up = set_up_recordings, .run = run, .tear_down = tear_down_recordings};
