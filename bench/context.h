// The Vulkan objects and small steps that the workloads share. All of it is valid Vulkan.
#pragma once

#include <vulkan/vulkan.h>

enum {
    BUFFER_BYTES = 4096,
    MESH_USAGE = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT
};

// A buffer with memory of its own.
typedef struct BackedBuffer {
    VkBuffer buffer;
    VkDeviceMemory memory;
} BackedBuffer;

typedef struct Context {
    VkInstance instance;
    VkDevice device;
    VkQueue queue;
    VkFence fence;
    BackedBuffer vertices;
} Context;

void check(VkResult result);
double microseconds(void);

VkInstance create_instance(void);
// `features` is a chain of further features to enable, or null.
Context create_context(void *features);
void add_vertex_buffer(Context *context);
void destroy_context(const Context *context);

VkDeviceMemory allocate_memory(const Context *context, VkDeviceSize bytes);
VkBuffer create_buffer(const Context *context, VkBufferUsageFlags usage);
BackedBuffer create_backed_buffer(const Context *context, VkBufferUsageFlags usage);
void destroy_backed_buffer(const Context *context, BackedBuffer backed);

VkCommandPool create_pool(const Context *context, VkCommandPoolCreateFlags flags);
void allocate(const Context *context, VkCommandPool pool, VkCommandBufferLevel level,
              uint32_t count, VkCommandBuffer *buffers);
void begin(VkCommandBuffer buffer, VkCommandBufferUsageFlags flags);
// Begins, records state and bind commands, and ends.
void record(const Context *context, VkCommandBuffer buffer, int commands);
void submit(const Context *context, uint32_t count, const VkCommandBuffer *buffers, VkFence fence);
void submit_and_wait(const Context *context, uint32_t count, const VkCommandBuffer *buffers);
// Allocates, records, submits, waits and frees.
void one_shot(const Context *context, VkCommandPool pool, int commands);
