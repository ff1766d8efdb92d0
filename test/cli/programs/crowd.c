// Mistakes in numbers that reach the checker's caps. Does what its arguments say: WORD=NUMBER.
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

static VkPhysicalDevice physical;
static VkDevice device;
static VkCommandPool pool;
static VkCommandBuffer unbegun;

static void leak_fence(void) {
    VkFenceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    vkCreateFence(device, &info, NULL, &(VkFence){0});
}

static void leak_pool(void) {
    VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    vkCreateCommandPool(device, &info, NULL, &(VkCommandPool){0});
}

static void end_unbegun(void) {
    vkEndCommandBuffer(unbegun);
}

static void end_elsewhere(void) {
    vkEndCommandBuffer(unbegun);
}

// Calls itself from one line for each bit that is set, so every number has callers of its own.
// NOLINTBEGIN(misc-no-recursion)
static void from_site(unsigned bits, void (*mistake)(void)) {
#define PASS(bit) ((bits & -bits) == 1U << (bit) ? from_site(bits & (bits - 1), mistake) : (void)0)
    if (bits == 0)
        mistake();
    PASS(0);
    PASS(1);
    PASS(2);
    PASS(3);
    PASS(4);
    PASS(5);
    PASS(6);
    PASS(7);
    PASS(8);
    PASS(9);
    PASS(10);
    PASS(11);
    PASS(12);
    PASS(13);
    PASS(14);
}

static void walk_two_ways(int depth, void (*mistake)(void)) {
    if (depth == 0) {
        mistake();
        return;
    }
    walk_two_ways(depth - 1, mistake);
    walk_two_ways(depth - 1, mistake);
}

// Calls itself from each of its seven lines once, in every order.
static void walk_in_every_order(unsigned used) {
#define BRANCH(bit) ((used & (bit)) ? (void)0 : walk_in_every_order(used | (bit)))
    if (used == 0x7f)
        end_unbegun();
    BRANCH(0x01U);
    BRANCH(0x02U);
    BRANCH(0x04U);
    BRANCH(0x08U);
    BRANCH(0x10U);
    BRANCH(0x20U);
    BRANCH(0x40U);
}
// NOLINTEND(misc-no-recursion)

static void from_sites(int count, void (*mistake)(void)) {
    for (int site = 0; site < count; site++)
        from_site((unsigned)site, mistake);
}

static VkDevice open_device(VkCommandPool *its_pool, VkCommandBuffer *its_buffer) {
    VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                               .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue};
    VkDevice opened = NULL;
    if (vkCreateDevice(physical, &info, NULL, &opened) != VK_SUCCESS)
        exit(71);
    VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    vkCreateCommandPool(opened, &pool_info, NULL, its_pool);
    VkCommandBufferAllocateInfo buffer = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                          .commandPool = *its_pool,
                                          .commandBufferCount = 1};
    vkAllocateCommandBuffers(opened, &buffer, its_buffer);
    return opened;
}

enum {
    MANY_FAULTS = 150
};

static void free_garbage_and_then_foreign(void) {
    VkCommandBuffer buffers[MANY_FAULTS + 1];
    memset((void *)buffers, 0x10, sizeof buffers);
    open_device(&(VkCommandPool){0}, &buffers[MANY_FAULTS]);
    vkFreeCommandBuffers(device, pool, MANY_FAULTS + 1, buffers);
}

static void guard_null_buffers_and_then_image(void) {
    VkBufferMemoryBarrier buffers[MANY_FAULTS];
    for (int at = 0; at < MANY_FAULTS; at++)
        buffers[at] = (VkBufferMemoryBarrier){.sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER};
    VkImageMemoryBarrier image = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER};
    VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    vkBeginCommandBuffer(unbegun, &begin);
    VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vkCmdPipelineBarrier(unbegun, all, all, 0, 0, NULL, MANY_FAULTS, buffers, 1, &image);
}

static void perform(const char *word, int number) {
    if (strcmp(word, "fences") == 0)
        from_sites(number, leak_fence);
    else if (strcmp(word, "pools") == 0)
        from_sites(number, leak_pool);
    else if (strcmp(word, "same-pools") == 0)
        while (number-- > 0)
            leak_pool();
    else if (strcmp(word, "ends") == 0)
        from_sites(number, end_unbegun);
    else if (strcmp(word, "tree") == 0)
        walk_two_ways(number, end_unbegun);
    else if (strcmp(word, "fence-tree") == 0)
        walk_two_ways(number, leak_fence);
    else if (strcmp(word, "orders") == 0)
        walk_in_every_order(0);
    else if (strcmp(word, "frees") == 0)
        free_garbage_and_then_foreign();
    else if (strcmp(word, "barriers") == 0)
        guard_null_buffers_and_then_image();
    else if (strcmp(word, "other") == 0)
        end_elsewhere();
}

int main(int count, char **words) {
    VkInstance instance = NULL;
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    if (vkCreateInstance(&info, NULL, &instance) != VK_SUCCESS)
        return 70;
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical);
    device = open_device(&pool, &unbegun);

    VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    for (int at = 1; at < count; at++) {
        const char *word = strsep(&words[at], "=");
        if (strcmp(word, "main-fence") == 0)
            vkCreateFence(device, &fence, NULL, &(VkFence){0});
        perform(word, words[at] ? (int)strtol(words[at], NULL, 10) : 0);
    }
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    return 0;
}
