// One pool and one buffer, step by step, so that a test can use them after their end.
#include "actor.h"

#include <signal.h>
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

static void raise_signal(uint32_t number) {
    REQUIRE(raise((int)number) == 0);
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
    {"reset-pool", reset_pool},
    {"destroy-pool", destroy_pool},
    {"destroy-device", destroy_device},
    {"raise", raise_signal},
    {"quit", quit},
    {0},
};
