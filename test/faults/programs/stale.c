// One pool and one buffer, step by step, so that a test can use them after their end.
#include "actor.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static VkCommandPool pool;
static VkCommandBuffer buffer;

static void make_pool(uint32_t count) {
    (void)count;
    pool = create_pool(VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
}

static void allocate_buffer(uint32_t count) {
    (void)count;
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = pool,
                                        .commandBufferCount = 1};
    REQUIRE(vkAllocateCommandBuffers(device, &info, &buffer) == VK_SUCCESS);
}

static void begin_buffer(uint32_t count) {
    (void)count;
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    REQUIRE(vkBeginCommandBuffer(buffer, &info) == VK_SUCCESS);
}

static void record_commands(uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        vkCmdSetLineWidth(buffer, 1);
}

static void free_buffer(uint32_t count) {
    (void)count;
    vkFreeCommandBuffers(device, pool, 1, &buffer);
}

static void reset_pool(uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        REQUIRE(vkResetCommandPool(device, pool, 0) == VK_SUCCESS);
}

static void destroy_pool(uint32_t count) {
    (void)count;
    vkDestroyCommandPool(device, pool, NULL);
}

static void destroy_device(uint32_t count) {
    (void)count;
    vkDestroyDevice(device, NULL);
}

static void allocate_and_free(uint32_t count) {
    VkCommandBuffer *buffers = calloc(count, sizeof(VkCommandBuffer));
    allocate(pool, count, buffers);
    for (uint32_t i = 0; i < count; i++)
        vkFreeCommandBuffers(device, pool, 1, &buffers[i]);
    free(buffers);
}

static void raise_signal(uint32_t number) {
    REQUIRE(raise((int)number) == 0);
}

static ssize_t crash_on_write(void *cookie, const char *bytes, size_t size) {
    (void)cookie, (void)bytes, (void)size;
    return raise(SIGSEGV);
}

// exit() flushes streams after every destructor has run.
static void crash_last(uint32_t count) {
    (void)count;
    FILE *stream = fopencookie(NULL, "w", (cookie_io_functions_t){.write = crash_on_write});
    REQUIRE(stream && fputc('x', stream) != EOF);
}

static void quit(uint32_t status) {
    _exit((int)status);
}

const Step stale_steps[] = {
    {"pool", make_pool},
    {"allocate", allocate_buffer},
    {"begin", begin_buffer},
    {"commands", record_commands},
    {"free", free_buffer},
    {"free-each", allocate_and_free},
    {"reset-pool", reset_pool},
    {"destroy-pool", destroy_pool},
    {"destroy-device", destroy_device},
    {"raise", raise_signal},
    {"crash-last", crash_last},
    {"quit", quit},
    {0},
};
