// What a program does before its first frame.
#include "pipeline.h"
#include "shaders.h"
#include "workload.h"

void run_shortest_program(void) {
    Context own = create_context(NULL);
    VkCommandPool own_pool = create_pool(&own, 0);
    add_vertex_buffer(&own);
    one_shot(&own, own_pool, 4);
    vkDestroyCommandPool(own.device, own_pool, NULL);
    destroy_context(&own);
}

static void run_same_pipeline(long count) {
    for (long i = 0; i < count; i++) {
        Pipeline pipeline = create_compute_pipeline(&context);
        destroy_pipeline(&context, &pipeline);
    }
}

static void run_pipelines(long count) {
    for (long i = 0; i < count; i++) {
        shader_variant++;
        run_same_pipeline(1);
    }
}

const Workload pipelines_workload = {.run = run_pipelines};
const Workload same_pipeline_workload = {.run = run_same_pipeline};
