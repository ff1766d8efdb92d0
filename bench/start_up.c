// Workloads that show what a layer costs before a program does any work.
#include "workload.h"

#include <unistd.h>

static void run_instances(long count) {
    for (long i = 0; i < count; i++)
        vkDestroyInstance(create_instance(), NULL);
}

static void run_devices(long count) {
    for (long i = 0; i < count; i++) {
        Context other = create_context(NULL);
        vkDestroyCommandPool(other.device, create_pool(&other, 0), NULL);
        destroy_context(&other);
    }
}

static void run_idle(long count) {
    usleep((useconds_t)count * 1000);
}

const Workload instances_workload = {.run = run_instances};
const Workload devices_workload = {.run = run_devices};
const Workload idle_workload = {.run = run_idle};
