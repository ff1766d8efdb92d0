#include "context.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void check(VkResult result) {
    if (result >= VK_SUCCESS)
        return;
    (void)fprintf(stderr, "a Vulkan call failed with %d\n", result);
    exit(EXIT_FAILURE);
}

double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

VkInstance create_instance(void) {
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_2};
    VkInstanceCreateInfo instance_info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .pApplicationInfo = &application};
    VkInstance instance = VK_NULL_HANDLE;
    check(vkCreateInstance(&instance_info, NULL, &instance));
    return instance;
}

Context create_context(void *features) {
    Context context = {.instance = create_instance()};
    uint32_t count = 1;
    VkPhysicalDevice physical_device = VK_NULL_HANDLE;
    check(vkEnumeratePhysicalDevices(context.instance, &count, &physical_device));
    vkGetPhysicalDeviceQueueFamilyProperties(physical_device, &count, NULL);
    float priority = 1;
    VkDeviceQueueCreateInfo queue_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                          .queueCount = 1,
                                          .pQueuePriorities = &priority};
    VkPhysicalDeviceTimelineSemaphoreFeatures timelines = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES,
        .pNext = features,
        .timelineSemaphore = VK_TRUE};
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .pNext = &timelines,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue_info};
    check(vkCreateDevice(physical_device, &device_info, NULL, &context.device));
    vkGetDeviceQueue(context.device, 0, 0, &context.queue);
    VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    check(vkCreateFence(context.device, &fence_info, NULL, &context.fence));
    return context;
}

void add_vertex_buffer(Context *context) {
    context->vertices = create_backed_buffer(context, MESH_USAGE);
}

void destroy_context(const Context *context) {
    if (context->vertices.buffer)
        destroy_backed_buffer(context, context->vertices);
    vkDestroyFence(context->device, context->fence, NULL);
    vkDestroyDevice(context->device, NULL);
    vkDestroyInstance(context->instance, NULL);
}

VkDeviceMemory allocate_memory(const Context *context, VkDeviceSize bytes) {
    // Lavapipe has one memory type.
    VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                 .allocationSize = bytes};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    check(vkAllocateMemory(context->device, &info, NULL, &memory));
    return memory;
}

VkBuffer create_buffer(const Context *context, VkBufferUsageFlags usage) {
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = BUFFER_BYTES, .usage = usage};
    VkBuffer buffer = VK_NULL_HANDLE;
    check(vkCreateBuffer(context->device, &info, NULL, &buffer));
    return buffer;
}

BackedBuffer create_backed_buffer(const Context *context, VkBufferUsageFlags usage) {
    VkBuffer buffer = create_buffer(context, usage);
    VkMemoryRequirements needs = {0};
    vkGetBufferMemoryRequirements(context->device, buffer, &needs);
    VkDeviceMemory memory = allocate_memory(context, needs.size);
    check(vkBindBufferMemory(context->device, buffer, memory, 0));
    return (BackedBuffer){buffer, memory};
}

void destroy_backed_buffer(const Context *context, BackedBuffer backed) {
    vkDestroyBuffer(context->device, backed.buffer, NULL);
    vkFreeMemory(context->device, backed.memory, NULL);
}

VkCommandPool create_pool(const Context *context, VkCommandPoolCreateFlags flags) {
    VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .flags = flags};
    VkCommandPool pool = VK_NULL_HANDLE;
    check(vkCreateCommandPool(context->device, &info, NULL, &pool));
    return pool;
}

void allocate(const Context *context, VkCommandPool pool, VkCommandBufferLevel level,
              uint32_t count, VkCommandBuffer *buffers) {
    VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool,
                                        level, count};
    check(vkAllocateCommandBuffers(context->device, &info, buffers));
}

void begin(VkCommandBuffer buffer, VkCommandBufferUsageFlags flags) {
    VkCommandBufferInheritanceInfo inheritance = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO};
    VkCommandBufferBeginInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL, flags,
                                     &inheritance};
    check(vkBeginCommandBuffer(buffer, &info));
}

void record(const Context *context, VkCommandBuffer buffer, int commands) {
    VkViewport viewport = {.width = 64, .height = 64, .maxDepth = 1};
    VkRect2D scissor = {.extent = {64, 64}};
    VkDeviceSize offset = 0;
    begin(buffer, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    for (int recorded = 0; recorded < commands; recorded += 4) {
        vkCmdSetViewport(buffer, 0, 1, &viewport);
        vkCmdSetScissor(buffer, 0, 1, &scissor);
        vkCmdBindVertexBuffers(buffer, 0, 1, &context->vertices.buffer, &offset);
        vkCmdBindIndexBuffer(buffer, context->vertices.buffer, 0, VK_INDEX_TYPE_UINT16);
    }
    check(vkEndCommandBuffer(buffer));
}

void submit(const Context *context, uint32_t count, const VkCommandBuffer *buffers, VkFence fence) {
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                         .commandBufferCount = count,
                         .pCommandBuffers = buffers};
    check(vkQueueSubmit(context->queue, 1, &info, fence));
}

void submit_and_wait(const Context *context, uint32_t count, const VkCommandBuffer *buffers) {
    submit(context, count, buffers, context->fence);
    check(vkWaitForFences(context->device, 1, &context->fence, VK_TRUE, UINT64_MAX));
    check(vkResetFences(context->device, 1, &context->fence));
}

void one_shot(const Context *context, VkCommandPool pool, int commands) {
    VkCommandBuffer buffer = VK_NULL_HANDLE;
    allocate(context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &buffer);
    record(context, buffer, commands);
    submit_and_wait(context, 1, &buffer);
    vkFreeCommandBuffers(context->device, pool, 1, &buffer);
}
