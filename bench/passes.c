// A frame of render passes, whose draws are recorded inline.
#include "scene.h"
#include "workload.h"

enum {
    PASSES = 8
};

static SceneFrame frame;
static BackedBuffer uniforms;
static VkCommandBuffer primary;

static void set_up(void) {
    set_up_scene();
    frame = create_scene_frame(pool);
    uniforms = create_backed_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &primary);
}

static void tear_down(void) {
    destroy_backed_buffer(&context, uniforms);
    destroy_scene_frame(&frame);
    tear_down_scene();
}

static void run(long count) {
    for (long i = 0; i < count; i++) {
        begin(primary, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
        record_passes(&frame, primary, PASSES, uniforms.buffer);
        check(vkEndCommandBuffer(primary));
        submit_and_wait(&context, 1, &primary);
        check(vkResetCommandPool(context.device, pool, 0));
    }
}

const Workload passes_workload = {.set_up = set_up, .run = run, .tear_down = tear_down};
