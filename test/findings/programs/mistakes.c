// Mistakes that real programs have made. Usage: mistakes FUNCTION TEST_DRIVER_LIBRARY
// In each function, the finding must name the line that is marked "mend".
#include "app.h"
#include "control.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    FRAMES = 3000
};

static void wait_on_other_frame(void) {
    CREATE_POOL(even_pool, 0, 0);
    CREATE_POOL(odd_pool, 0, 0);
    VkCommandBuffer even = new_buffer(even_pool, PRIMARY, "even frame");
    VkCommandBuffer odd = new_buffer(odd_pool, PRIMARY, "odd frame");
    VkFence even_done = new_fence("even done");
    VkFence odd_done = new_fence("odd done");
    RECORD(even, 0);
    SUBMIT(even, even_done);
    RECORD(odd, 0);
    SUBMIT(odd, odd_done);
    WAIT(even_done); // mend
    vkResetCommandPool(device, odd_pool, 0);
}

static void fence_older_than_submit(void) {
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBuffer scene = new_buffer(pool, PRIMARY, "scene");
    VkCommandBuffer overlay = new_buffer(pool, PRIMARY, "overlay");
    VkFence done = new_fence("done");
    RECORD(scene, 0);
    RECORD(overlay, 0);
    SUBMIT(scene, done);
    SUBMIT(overlay, VK_NULL_HANDLE); // mend
    WAIT(done);
    vkResetCommandBuffer(overlay, 0);
}

static void begin_without_wait(void) {
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBuffer frame = new_buffer(pool, PRIMARY, "frame");
    VkFence done = new_fence("done");
    RECORD(frame, 0);
    SUBMIT(frame, done);
    BEGIN(frame, 0); // mend
}

static void destroy_pending_pool(void) {
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer upload = new_buffer(pool, PRIMARY, "upload");
    RECORD(upload, 0);
    SUBMIT(upload, VK_NULL_HANDLE);
    vkDestroyCommandPool(device, pool, NULL); // mend
}

static void begin_without_reset_flag(void) {
    CREATE_POOL(pool, 0, 0); // mend
    VkCommandBuffer sequence = new_buffer(pool, PRIMARY, "sequence");
    RECORD(sequence, 0);
    BEGIN(sequence, 0);
}

static void submit_one_time_twice(void) {
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer copy = new_buffer(pool, PRIMARY, "copy");
    RECORD(copy, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT); // mend
    SUBMIT(copy, VK_NULL_HANDLE);
    vkQueueWaitIdle(queue);
    SUBMIT(copy, VK_NULL_HANDLE);
}

static void submit_to_other_family(void) {
    CREATE_POOL(compute_pool, 0, FAMILY_COMPUTE); // mend
    VkCommandBuffer particles = new_buffer(compute_pool, PRIMARY, "particles");
    RECORD(particles, 0);
    SUBMIT(particles, VK_NULL_HANDLE);
}

static void rerecord_executed_secondary(void) {
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBuffer frame = new_buffer(pool, PRIMARY, "frame");
    VkCommandBuffer draws = new_buffer(pool, SECONDARY, "draws");
    RECORD(draws, 0);
    BEGIN(frame, 0);
    vkCmdExecuteCommands(frame, 1, &draws);
    RECORD(draws, 0); // mend
    vkCmdSetLineWidth(frame, 1);
    vkCmdDraw(frame, 3, 1, 0, 0);
    vkEndCommandBuffer(frame);
    SUBMIT(frame, VK_NULL_HANDLE);
}

static void *allocate(void *data, size_t size, size_t alignment, VkSystemAllocationScope scope) {
    return malloc(size);
}

static void *reallocate(void *data, void *memory, size_t size, size_t alignment,
                        VkSystemAllocationScope scope) {
    return realloc(memory, size);
}

static void release(void *data, void *memory) {
    free(memory);
}

static void destroy_with_allocator(void) {
    VkAllocationCallbacks allocator = {NULL, allocate, reallocate, release, NULL, NULL};
    CREATE_POOL(pool, 0, 0); // mend
    vkDestroyCommandPool(device, pool, &allocator);
}

static void leak_pool(void) {
    CREATE_POOL(forgotten_pool, 0, 0); // mend
    vkDestroyDevice(device, NULL);
}

static const TestDriver *driver;
static VkCommandPool shared_pool;
static VkCommandBuffer sibling;
static void *(*intruder)(void *);

static void let_intruder_in(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, intruder, NULL);
    pthread_join(thread, NULL);
}

// The intruder runs while this thread is inside the driver.
static void record_beside(void *(*other_thread)(void *)) {
    CREATE_POOL(pool, 0, 0);
    shared_pool = pool;
    VkCommandBuffer shadows = new_buffer(pool, PRIMARY, "shadows");
    sibling = new_buffer(pool, PRIMARY, "lights");
    BEGIN(shadows, 0);
    BEGIN(sibling, 0);
    intruder = other_thread;
    driver->thread_script()->on_entry = let_intruder_in;
    vkCmdSetLineWidth(shadows, 1);
}

static void *record_siblings(void *unused) {
    pthread_setname_np(pthread_self(), "worker");
    vkCmdDispatch(sibling, 1, 1, 1); // mend
    return NULL;
}

static void *free_while_recording(void *unused) {
    pthread_setname_np(pthread_self(), "clean-up");
    vkFreeCommandBuffers(device, shared_pool, 1, &sibling); // mend
    return NULL;
}

static void reset_and_allocate_anew(void) {
    CREATE_POOL(pool, 0, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
        vkResetCommandPool(device, pool, 0);
        VkCommandBuffer buffer = VK_NULL_HANDLE;
        ALLOCATE(pool, &buffer); // mend
    }
}

static void allocate_every_frame(void) {
    CREATE_POOL(pool, 0, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
        VkCommandBuffer buffer = VK_NULL_HANDLE;
        ALLOCATE(pool, &buffer); // mend
        RECORD(buffer, 0);
        SUBMIT(buffer, VK_NULL_HANDLE);
        vkQueueWaitIdle(queue);
    }
}

#define MISTAKE(function)                                                                          \
    { #function, function, NULL }
#define INTRUSION(function)                                                                        \
    { #function, NULL, function }

static const struct {
    const char *name;
    void (*make)(void);
    void *(*intrude)(void *);
} mistakes[] = {
    MISTAKE(wait_on_other_frame),      MISTAKE(fence_older_than_submit),
    MISTAKE(begin_without_wait),       MISTAKE(destroy_pending_pool),
    MISTAKE(begin_without_reset_flag), MISTAKE(submit_one_time_twice),
    MISTAKE(submit_to_other_family),   MISTAKE(rerecord_executed_secondary),
    MISTAKE(destroy_with_allocator),   MISTAKE(leak_pool),
    INTRUSION(record_siblings),        INTRUSION(free_while_recording),
    MISTAKE(reset_and_allocate_anew),  MISTAKE(allocate_every_frame),
};

int main(int count, char **arguments) {
    if (count != 3)
        return EXIT_FAILURE;
    driver = dlsym(dlopen(arguments[2], RTLD_NOW), "test_driver");
    start_app();
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        if (strcmp(mistakes[i].name, arguments[1]) != 0)
            continue;
        if (mistakes[i].make)
            mistakes[i].make();
        else
            record_beside(mistakes[i].intrude);
    }
    return EXIT_SUCCESS;
}
