// The actor: a Vulkan program whose arguments name its steps, such as `open mistakes:3 close`.
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

typedef struct Step {
    const char *name;
    void (*run)(uint32_t count); // The number after the colon, or 1.
} Step;

// Each list ends with an empty step.
extern const Step call_steps[], load_steps[], process_steps[], fork_steps[], stale_steps[];
// The steps after the one that is running.
extern char **remaining_steps;
void run_remaining_steps(void);
void skip_steps_until(const char *name);

// Ends the program with status 3 unless the condition holds.
#define REQUIRE(condition) require(condition, #condition)
void require(bool holds, const char *condition);

extern VkInstance instance;
extern VkPhysicalDevice gpu;
extern VkDevice device;
extern VkQueue queue;

void open_device(uint32_t count);
void create_device(void);
void close_device(uint32_t count);
// Each is one pool for a queue family that does not exist.
void make_mistakes(uint32_t count);
void cycle_pools(uint32_t count);

VkCommandPool create_pool(VkCommandPoolCreateFlags flags);
void allocate(VkCommandPool pool, uint32_t count, VkCommandBuffer *buffers);
void record(VkCommandBuffer buffer, VkCommandBufferUsageFlags flags);
