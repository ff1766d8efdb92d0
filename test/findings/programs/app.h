// Set-up for small programs that read like real ones. The steps are macros, so that a finding names
// the line that uses them.
#pragma once

#include <stdint.h>
#include <vulkan/vulkan.h>

#ifdef __cplusplus
extern "C" {
#endif

extern VkInstance instance;
extern VkDevice device;
extern VkQueue queue;

// A device with a queue in each of its first two families, or in its only one.
void start_app(void);
// The same for Vulkan 1.3, with a chain of features.
void start_app_with(const void *features);
void set_name(VkObjectType type, void *handle, const char *name);
VkFence new_fence(const char *name);
VkCommandBuffer new_buffer(VkCommandPool pool, VkCommandBufferLevel level, const char *name);

#ifdef __cplusplus
}
#endif

#define RESETTABLE VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT
#define PRIMARY VK_COMMAND_BUFFER_LEVEL_PRIMARY
#define SECONDARY VK_COMMAND_BUFFER_LEVEL_SECONDARY

// clang-format off
#define CREATE_POOL(pool, flags, family) \
    VkCommandPool pool = VK_NULL_HANDLE; \
    vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL, flags, family}, NULL, &(pool)); \
    set_name(VK_OBJECT_TYPE_COMMAND_POOL, pool, #pool)
#define ALLOCATE(pool, buffer) \
    vkAllocateCommandBuffers(device, &(VkCommandBufferAllocateInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, PRIMARY, 1}, buffer)
#define BEGIN(buffer, flags) \
    vkBeginCommandBuffer(buffer, &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL, flags, \
        &(VkCommandBufferInheritanceInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO}})
#define RECORD(buffer, flags) (BEGIN(buffer, flags), vkEndCommandBuffer(buffer))
#define SUBMIT(buffer, fence) \
    vkQueueSubmit(queue, 1, &(VkSubmitInfo){.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &(buffer)}, fence)
#define WAIT(fence) vkWaitForFences(device, 1, &(fence), VK_TRUE, UINT64_MAX)
// clang-format on
