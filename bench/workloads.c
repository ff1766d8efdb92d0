// Usage: workloads NAME ITERATIONS SIZE
//
// Prints "ready" before the timed part and microseconds per iteration after it, and each time waits
// for a line, so that bench/measure.ts can look at the checker.
#include "context.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    FRAME_BUFFERS = 8,
    FRAME_COMMANDS = 500,
    THREADS = 4,
    THREAD_COMMANDS = 200,
    FRAME_MICROSECONDS = 16667
};

static Context context;
static long iterations;
static uint32_t size;
static VkCommandPool pool;
static VkCommandPool *pools;
static VkCommandBuffer *buffers;
static double slept;

static void set_up_nothing(void) {}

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

static void set_up_live_buffers(void) {
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, size, buffers);
    for (uint32_t i = 0; i < size; i++)
        record(&context, buffers[i], 0);
}

// The last buffer can be submitted again and again while the others stay pending.
static void set_up_pending(void) {
    set_up_live_buffers();
    for (uint32_t i = 0; i < size; i++)
        submit(&context, 1, &buffers[i], VK_NULL_HANDLE);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffers[size]);
    begin(buffers[size], VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    check(vkEndCommandBuffer(buffers[size]));
}

static void set_up_many_pools(void) {
    for (uint32_t i = 0; i < size; i++) {
        pools[i] = create_pool(&context, 0);
        allocate(&context, pools[i], VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffers[i]);
    }
}

static void run_pools(long count) {
    for (long i = 0; i < count; i++)
        vkDestroyCommandPool(context.device, create_pool(&context, 0), NULL);
}

static void run_one_shots(long count, int commands) {
    for (long i = 0; i < count; i++) {
        VkCommandBuffer buffer = VK_NULL_HANDLE;
        allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffer);
        record(&context, buffer, commands);
        submit_and_wait(&context, 1, &buffer);
        vkFreeCommandBuffers(context.device, pool, 1, &buffer);
    }
}

static void run_one_shot(long count) {
    run_one_shots(count, 4);
}

static void run_empty_one_shot(long count) {
    run_one_shots(count, 0);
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

static void run_threads(long count) {
    long each = (count + THREADS - 1) / THREADS;
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, record_on_thread, &each);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

static void run_resubmit(long count) {
    for (long i = 0; i < count; i++)
        submit(&context, 1, &buffers[size], VK_NULL_HANDLE);
}

static void run_many_pools(long count) {
    for (long i = 0; i < count; i++) {
        record(&context, buffers[i % size], 0);
        check(vkResetCommandPool(context.device, pools[i % size], 0));
    }
}

static void run_instances(long count) {
    for (long i = 0; i < count; i++)
        vkDestroyInstance(create_instance(), NULL);
}

static void run_devices(long count) {
    for (long i = 0; i < count; i++) {
        Context other = create_context();
        vkDestroyCommandPool(other.device, create_pool(&other, 0), NULL);
        destroy_context(&other);
    }
}

static void run_idle(long count) {
    usleep((useconds_t)count * 1000);
}

typedef struct Workload {
    const char *name;
    void (*set_up)(void);
    void (*run)(long count);
} Workload;

static const Workload workloads[] = {
    {"pools", set_up_nothing, run_pools},
    {"one-shot", set_up_commands, run_one_shot},
    {"frame", set_up_frame, run_frame},
    {"threads", set_up_commands, run_threads},
    {"paced", set_up_frame, run_paced},
    {"secondaries", set_up_secondaries, run_secondaries},
    {"live-buffers", set_up_live_buffers, run_empty_one_shot},
    {"pending", set_up_pending, run_resubmit},
    {"many-pools", set_up_many_pools, run_many_pools},
    {"instances", set_up_nothing, run_instances},
    {"devices", set_up_nothing, run_devices},
    {"idle", set_up_nothing, run_idle},
};

static void pause_for_line(void) {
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

static double measure(const Workload *workload) {
    workload->set_up();
    workload->run(1);
    catch_up(VK_COMMAND_POOL_CREATE_TRANSIENT_BIT);
    puts("ready");
    pause_for_line();
    slept = 0;
    double start = microseconds();
    workload->run(iterations);
    catch_up(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
    return (microseconds() - start - slept) / (double)iterations;
}

int main(int count, char **arguments) {
    if (count != 4)
        return EXIT_FAILURE;
    double result = microseconds();
    context = create_context();
    pool = create_pool(&context, 0);
    // Any other name, such as "start-up", gives the time up to here.
    result = microseconds() - result;
    iterations = strtol(arguments[2], NULL, 10);
    size = (uint32_t)strtoul(arguments[3], NULL, 10);
    pools = calloc(size + 1, sizeof(VkCommandPool));
    buffers = calloc(size + FRAME_BUFFERS + 1, sizeof(VkCommandBuffer));
    for (size_t i = 0; i < sizeof workloads / sizeof *workloads; i++) {
        if (strcmp(workloads[i].name, arguments[1]) == 0)
            result = measure(&workloads[i]);
    }
    printf("%f\n", result);
    pause_for_line();
    // Tearing down would only make the benchmark take longer.
    _exit(EXIT_SUCCESS);
}
