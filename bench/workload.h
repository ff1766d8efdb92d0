// What main.c runs, and what it prepares for every workload.
#pragma once

#include "context.h"

typedef struct Workload {
    // May be null.
    void (*set_up)(void);
    // Is called many times. It leaves the driver idle, or that would slow whatever is timed next.
    void (*run)(long iterations);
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
// uploads.c and engine.c
extern const Workload uploads_workload, engine_workload;
// scaling.c
extern const Workload live_buffers_workload, pending_workload, many_pools_workload;
// start_up.c
extern const Workload instances_workload, devices_workload, idle_workload;
