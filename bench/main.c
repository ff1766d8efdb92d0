// Usage: workloads NAME SIZE SLICES ITERATIONS
//        workloads start
//
// Prints 0 once the workload is set up, and then the microseconds that
// each slice of ITERATIONS took. After each number it waits for a line or the end of input, so that
// bench/measure.ts can let several of these processes take turns.
#include "workload.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Enough for every frame in flight to have been used again.
enum {
    WARM_UP_ITERATIONS = 4
};

Context context;
VkCommandPool pool;
uint32_t size;
double slept;

static const struct {
    const char *name;
    const Workload *workload;
} workloads[] = {
    {"pools", &pools_workload},
    {"one-shot", &one_shot_workload},
    {"frame", &frame_workload},
    {"threads", &threads_workload},
    {"paced", &paced_workload},
    {"secondaries", &secondaries_workload},
    {"uploads", &uploads_workload},
    {"passes", &passes_workload},
    {"engine", &engine_workload},
    {"scene", &scene_workload},
    {"live-buffers", &live_buffers_workload},
    {"pending", &pending_workload},
    {"many-pools", &many_pools_workload},
    {"live-objects", &live_objects_workload},
    {"recordings", &recordings_workload},
    {"bindless", &bindless_workload},
    {"pipelines", &pipelines_workload},
    {"same-pipeline", &same_pipeline_workload},
};

static const Workload *find_workload(const char *name) {
    for (size_t i = 0; i < sizeof workloads / sizeof *workloads; i++) {
        if (strcmp(workloads[i].name, name) == 0)
            return workloads[i].workload;
    }
    return NULL;
}

static void print_and_pause(double time) {
    printf("%f\n", time);
    (void)fflush(stdout);
    (void)getchar();
}

// vkpool has to ask about its first trim of each kind of pool, and so to read its whole log. That
// keeps work that the checker has put off inside the timed part that caused it.
static void catch_up(VkCommandPoolCreateFlags flags) {
    VkCommandPool other = create_pool(&context, flags);
    vkTrimCommandPool(context.device, other, 0);
    vkDestroyCommandPool(context.device, other, NULL);
}

static double time_slice(const Workload *workload, long iterations, bool last) {
    slept = 0;
    double start = microseconds();
    workload->run(iterations);
    if (last)
        catch_up(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
    return microseconds() - start - slept;
}

int main(int count, char **arguments) {
    if (count == 2 && strcmp(arguments[1], "start") == 0) {
        run_shortest_program();
        return EXIT_SUCCESS;
    }
    const Workload *workload = count == 5 ? find_workload(arguments[1]) : NULL;
    if (!workload) {
        (void)fputs("usage: workloads NAME SIZE SLICES ITERATIONS\n", stderr);
        return EXIT_FAILURE;
    }
    size = (uint32_t)strtoul(arguments[2], NULL, 10);
    long slices = strtol(arguments[3], NULL, 10);
    long iterations = strtol(arguments[4], NULL, 10);

    context = create_context(workload->features);
    pool = create_pool(&context, 0);

    if (workload->set_up)
        workload->set_up();
    workload->run(WARM_UP_ITERATIONS);
    catch_up(VK_COMMAND_POOL_CREATE_TRANSIENT_BIT);
    print_and_pause(0);
    for (long slice = 1; slice <= slices; slice++)
        print_and_pause(time_slice(workload, iterations, slice == slices));

    // A timed run is ended before this. An untimed one shows that nothing leaks.
    check(vkDeviceWaitIdle(context.device));
    if (workload->tear_down)
        workload->tear_down();
    vkDestroyCommandPool(context.device, pool, NULL);
    destroy_context(&context);
    return EXIT_SUCCESS;
}
