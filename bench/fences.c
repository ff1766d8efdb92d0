// Workloads of a program that records plain commands, and waits with a fence.
#include "workload.h"

#include <pthread.h>
#include <unistd.h>

enum {
    FRAME_BUFFERS = 8,
    FRAME_COMMANDS = 500,
    THREADS = 4,
    THREAD_COMMANDS = 200,
    FRAME_MICROSECONDS = 16667
};

// The last is the primary that executes the others, where they are secondaries.
static VkCommandBuffer buffers[FRAME_BUFFERS + 1];

static void set_up_commands(void) {
    add_vertex_buffer(&context);
}

static void set_up_frame(void) {
    add_vertex_buffer(&context);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, FRAME_BUFFERS, buffers);
}

static void set_up_secondaries(void) {
    add_vertex_buffer(&context);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY, FRAME_BUFFERS, buffers);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffers[FRAME_BUFFERS]);
}

static void run_pools(long count) {
    for (long i = 0; i < count; i++)
        vkDestroyCommandPool(context.device, create_pool(&context, 0), NULL);
}

static void run_one_shot(long count) {
    for (long i = 0; i < count; i++)
        one_shot(&context, pool, 4);
}

static void record_frame(void) {
    for (int i = 0; i < FRAME_BUFFERS; i++)
        record(&context, buffers[i], FRAME_COMMANDS);
}

static void run_frame(long count) {
    for (long i = 0; i < count; i++) {
        record_frame();
        submit_and_wait(&context, FRAME_BUFFERS, buffers);
        check(vkResetCommandPool(context.device, pool, 0));
    }
}

static void run_secondaries(long count) {
    VkCommandBuffer primary = buffers[FRAME_BUFFERS];
    for (long i = 0; i < count; i++) {
        record_frame();
        begin(primary, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
        vkCmdExecuteCommands(primary, FRAME_BUFFERS, buffers);
        check(vkEndCommandBuffer(primary));
        submit_and_wait(&context, 1, &primary);
        check(vkResetCommandPool(context.device, pool, 0));
    }
}

static void run_paced(long count) {
    for (long i = 0; i < count; i++) {
        double start = microseconds();
        run_frame(1);
        double end = microseconds();
        if (end - start < FRAME_MICROSECONDS)
            usleep((useconds_t)(FRAME_MICROSECONDS - (end - start)));
        slept += microseconds() - end;
    }
}

static void *record_on_thread(void *count) {
    VkCommandPool own = create_pool(&context, 0);
    VkCommandBuffer buffer = VK_NULL_HANDLE;
    allocate(&context, own, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffer);
    for (long i = 0; i < *(long *)count; i++) {
        record(&context, buffer, THREAD_COMMANDS);
        check(vkResetCommandPool(context.device, own, 0));
    }
    vkDestroyCommandPool(context.device, own, NULL);
    return NULL;
}

// Threads that meet a call for the first time together may each ask about it, or not.
static void set_up_threads(void) {
    set_up_commands();
    long iterations = 2;
    record_on_thread(&iterations);
}

static void run_threads(long count) {
    long each = (count + THREADS - 1) / THREADS;
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, record_on_thread, &each);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

const Workload pools_workload = {.run = run_pools};
const Workload one_shot_workload = {.set_up = set_up_commands, .run = run_one_shot};
const Workload frame_workload = {.set_up = set_up_frame, .run = run_frame};
const Workload paced_workload = {.set_up = set_up_frame, .run = run_paced};
const Workload secondaries_workload = {.set_up = set_up_secondaries, .run = run_secondaries};
const Workload threads_workload = {.set_up = set_up_threads, .run = run_threads};
