// The frame loop of a modern engine: frames in flight on a timeline, secondaries, descriptor sets,
// and buffers that live for one frame. `engine` only dispatches, and `scene` also draws.
#include "pipeline.h"
#include "scene.h"
#include "timeline.h"
#include "workload.h"

#include <stdbool.h>

enum {
    FRAMES_IN_FLIGHT = 2,
    SECONDARIES = 8,
    DISPATCHES = 50,
    SETS = SECONDARIES * DISPATCHES,
    TRANSIENT_BUFFERS = 20
};

typedef struct Frame {
    VkCommandPool pool;
    VkCommandBuffer primary;
    VkCommandBuffer secondaries[SECONDARIES];
    VkDescriptorPool set_pool;
    VkDescriptorSet sets[SETS];
    // The memory outlives the buffers, as it does with an engine's allocator.
    BackedBuffer transients[TRANSIENT_BUFFERS];
    SceneFrame scene;
    uint64_t finished_at;
} Frame;

static Timeline timeline;
static Pipeline pipeline;
static BackedBuffer lasting;
static bool draws;
static Frame frames[FRAMES_IN_FLIGHT];

static void set_up_frame(Frame *frame) {
    frame->pool = create_pool(&context, VK_COMMAND_POOL_CREATE_TRANSIENT_BIT);
    allocate(&context, frame->pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &frame->primary);
    allocate(&context, frame->pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY, SECONDARIES,
             frame->secondaries);
    frame->set_pool = create_set_pool(&context, one_uniform, SETS);
    for (int i = 0; i < SETS; i++) {
        frame->sets[i] = allocate_set(&context, frame->set_pool, pipeline.set_layouts[UNIFORM_SET]);
        write_uniform(&context, frame->sets[i], lasting.buffer);
    }
    for (int i = 0; i < TRANSIENT_BUFFERS; i++)
        frame->transients[i] = create_backed_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    if (draws)
        frame->scene = create_scene_frame(frame->pool);
}

static void tear_down_frame(const Frame *frame) {
    if (draws)
        destroy_scene_frame(&frame->scene);
    for (int i = 0; i < TRANSIENT_BUFFERS; i++)
        destroy_backed_buffer(&context, frame->transients[i]);
    vkDestroyDescriptorPool(context.device, frame->set_pool, NULL);
    vkDestroyCommandPool(context.device, frame->pool, NULL);
}

static void set_up_compute(void) {
    timeline = create_timeline(&context);
    pipeline = create_compute_pipeline(&context);
    lasting = create_backed_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        set_up_frame(&frames[i]);
}

static void set_up_with_scene(void) {
    draws = true;
    set_up_scene();
    set_up_compute();
}

static void tear_down(void) {
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        tear_down_frame(&frames[i]);
    if (draws)
        tear_down_scene();
    destroy_backed_buffer(&context, lasting);
    destroy_pipeline(&context, &pipeline);
    vkDestroySemaphore(context.device, timeline.semaphore, NULL);
}

static void replace_transients(Frame *frame) {
    for (size_t i = 0; i < TRANSIENT_BUFFERS; i++) {
        BackedBuffer *transient = &frame->transients[i];
        vkDestroyBuffer(context.device, transient->buffer, NULL);
        transient->buffer = create_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
        check(vkBindBufferMemory(context.device, transient->buffer, transient->memory, 0));
        write_uniform(&context, frame->sets[i * (SETS / TRANSIENT_BUFFERS)], transient->buffer);
    }
}

static void record_dispatches(VkCommandBuffer secondary, const VkDescriptorSet *sets) {
    begin(secondary, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    vkCmdBindPipeline(secondary, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline.handle);
    for (int i = 0; i < DISPATCHES; i++) {
        vkCmdBindDescriptorSets(secondary, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline.layout, 0, 1,
                                &sets[i], 0, NULL);
        // No workgroups: lavapipe would take longer to run them than any layer takes to check them,
        // and with frames in flight a layer's time would hide behind that.
        vkCmdDispatch(secondary, 0, 1, 1);
    }
    check(vkEndCommandBuffer(secondary));
}

static void run_frame(Frame *frame) {
    wait_on_timeline(&context, &timeline, frame->finished_at);
    check(vkResetCommandPool(context.device, frame->pool, 0));
    replace_transients(frame);
    for (size_t i = 0; i < SECONDARIES; i++)
        record_dispatches(frame->secondaries[i], &frame->sets[i * DISPATCHES]);
    begin(frame->primary, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    vkCmdExecuteCommands(frame->primary, SECONDARIES, frame->secondaries);
    if (draws)
        record_scene(&frame->scene, frame->primary, frame->transients, TRANSIENT_BUFFERS);
    check(vkEndCommandBuffer(frame->primary));
    frame->finished_at = submit_on_timeline(&context, &timeline, frame->primary);
}

static void run(long count) {
    for (long i = 0; i < count; i++)
        run_frame(&frames[timeline.submitted % FRAMES_IN_FLIGHT]);
    wait_on_timeline(&context, &timeline, timeline.submitted);
}

const Workload engine_workload = {.set_up = set_up_compute, .run = run, .tear_down = tear_down};
const Workload scene_workload = {.set_up = set_up_with_scene, .run = run, .tear_down = tear_down};
