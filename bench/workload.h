// What main.c runs, and what it prepares for every workload.
#pragma once

#include "context.h"

typedef struct Workload {
    // A chain of features to enable on the device. Like all but `run`, it may be null.
    void *features;
    void (*set_up)(void);
    // Is called many times. It leaves the driver idle, or that would slow whatever is timed next.
    void (*run)(long iterations);
    // Destroys what `set_up` made, apart from the context's vertices and the buffers of `pool`.
    void (*tear_down)(void);
} Workload;

extern Context context;
extern VkCommandPool pool;
// How many objects a scaling workload keeps.
extern uint32_t size;
// Microseconds that a workload has slept on purpose, and that do not count.
extern double slept;

// fences.c
extern const Workload pools_workload, one_shot_workload, frame_workload, paced_workload,
    secondaries_workload, threads_workload;
// uploads.c, passes.c and engine.c
extern const Workload uploads_workload, passes_workload, engine_workload, scene_workload;
// scaling.c
extern const Workload live_buffers_workload, pending_workload, many_pools_workload;
// destroys.c and bindless.c
extern const Workload live_objects_workload, recordings_workload, bindless_workload;
// start.c
extern const Workload pipelines_workload, same_pipeline_workload;
// From the instance's creation to its destruction, with one pool and one submit.
void run_shortest_program(void);
