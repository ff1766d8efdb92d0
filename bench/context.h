// The Vulkan objects and small steps that the workloads share. All of it is valid Vulkan.
#pragma once

#include <vulkan/vulkan.h>

typedef struct Context {
    VkInstance instance;
    VkDevice device;
    VkQueue queue;
    VkFence fence;
    VkBuffer vertices;
    VkDeviceMemory memory;
} Context;

void check(VkResult result);
double microseconds(void);

VkInstance create_instance(void);
Context create_context(void);
void add_vertex_buffer(Context *context);
void destroy_context(const Context *context);

VkCommandPool create_pool(const Context *context, VkCommandPoolCreateFlags flags);
void allocate(const Context *context, VkCommandPool pool, VkCommandBufferLevel level,
              uint32_t count, VkCommandBuffer *buffers);
void begin(VkCommandBuffer buffer, VkCommandBufferUsageFlags flags);
// Begins, records state and bind commands, and ends.
void record(const Context *context, VkCommandBuffer buffer, int commands);
void submit(const Context *context, uint32_t count, const VkCommandBuffer *buffers, VkFence fence);
void submit_and_wait(const Context *context, uint32_t count, const VkCommandBuffer *buffers);
