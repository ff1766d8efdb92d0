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
                                     .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo instance_info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                          .pApplicationInfo = &application};
    VkInstance instance = VK_NULL_HANDLE;
    check(vkCreateInstance(&instance_info, NULL, &instance));
    return instance;
}

Context create_context(void) {
    Context context = {.instance = create_instance()};
    uint32_t count = 1;
    VkPhysicalDevice physical_device = VK_NULL_HANDLE;
    check(vkEnumeratePhysicalDevices(context.instance, &count, &physical_device));
    vkGetPhysicalDeviceQueueFamilyProperties(physical_device, &count, NULL);
    float priority = 1;
    VkDeviceQueueCreateInfo queue_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                          .queueCount = 1,
                                          .pQueuePriorities = &priority};
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue_info};
    check(vkCreateDevice(physical_device, &device_info, NULL, &context.device));
    vkGetDeviceQueue(context.device, 0, 0, &context.queue);
    VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    check(vkCreateFence(context.device, &fence_info, NULL, &context.fence));
    return context;
}

void add_vertex_buffer(Context *context) {
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .size = 4096,
                               .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                                        VK_BUFFER_USAGE_INDEX_BUFFER_BIT};
    check(vkCreateBuffer(context->device, &info, NULL, &context->vertices));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(context->device, context->vertices, &needs);
    VkMemoryAllocateInfo memory_info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                        .allocationSize = needs.size};
    check(vkAllocateMemory(context->device, &memory_info, NULL, &context->memory));
    check(vkBindBufferMemory(context->device, context->vertices, context->memory, 0));
}

void destroy_context(const Context *context) {
    if (context->vertices) {
        vkDestroyBuffer(context->device, context->vertices, NULL);
        vkFreeMemory(context->device, context->memory, NULL);
    }
    vkDestroyFence(context->device, context->fence, NULL);
    vkDestroyDevice(context->device, NULL);
    vkDestroyInstance(context->instance, NULL);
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
        vkCmdBindVertexBuffers(buffer, 0, 1, &context->vertices, &offset);
        vkCmdBindIndexBuffer(buffer, context->vertices, 0, VK_INDEX_TYPE_UINT16);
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
