// The frame loop of a modern engine: frames in flight on a timeline, secondaries, descriptor sets,
// and buffers that live for one frame.
#include "pipeline.h"
#include "timeline.h"
#include "workload.h"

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
    VkDescriptorSet sets[SETS];
    // The memory outlives the buffers, as it does with an engine's allocator.
    BackedBuffer transients[TRANSIENT_BUFFERS];
    uint64_t finished_at;
} Frame;

static Timeline timeline;
static Pipeline pipeline;
static Frame frames[FRAMES_IN_FLIGHT];

static void set_up_frame(Frame *frame, VkBuffer lasting) {
    frame->pool = create_pool(&context, VK_COMMAND_POOL_CREATE_TRANSIENT_BIT);
    allocate(&context, frame->pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &frame->primary);
    allocate(&context, frame->pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY, SECONDARIES,
             frame->secondaries);
    allocate_sets(&context, &pipeline, SETS, frame->sets);
    for (int i = 0; i < SETS; i++)
        write_set(&context, frame->sets[i], lasting);
    for (int i = 0; i < TRANSIENT_BUFFERS; i++)
        frame->transients[i] = create_backed_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
}

static void set_up(void) {
    timeline = create_timeline(&context);
    pipeline = create_pipeline(&context);
    BackedBuffer lasting = create_backed_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        set_up_frame(&frames[i], lasting.buffer);
}

static void replace_transients(Frame *frame) {
    for (size_t i = 0; i < TRANSIENT_BUFFERS; i++) {
        BackedBuffer *transient = &frame->transients[i];
        vkDestroyBuffer(context.device, transient->buffer, NULL);
        transient->buffer = create_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
        check(vkBindBufferMemory(context.device, transient->buffer, transient->memory, 0));
        write_set(&context, frame->sets[i * (SETS / TRANSIENT_BUFFERS)], transient->buffer);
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
    check(vkEndCommandBuffer(frame->primary));
    frame->finished_at = submit_on_timeline(&context, &timeline, frame->primary);
}

static void run(long count) {
    for (long i = 0; i < count; i++)
        run_frame(&frames[timeline.submitted % FRAMES_IN_FLIGHT]);
    wait_on_timeline(&context, &timeline, timeline.submitted);
}

const Workload engine_workload = {set_up, run};
