// A team's test program, with no pool unless it needs one. Does what its arguments say, in order.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

static VkInstance instance;
static VkDevice device;
static VkCommandPool pool;
static int errs_at_exit;

static void open_device(int with_messenger, int with_bad_flags) {
    const char *extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .flags = with_bad_flags ? 0x100 : 0,
                                 .enabledExtensionCount = (uint32_t)with_messenger,
                                 .ppEnabledExtensionNames = &extension};
    if (vkCreateInstance(&info, NULL, &instance) != VK_SUCCESS) // instance
        exit(70);
    VkPhysicalDevice physical = NULL;
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical);
    VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue};
    if (vkCreateDevice(physical, &device_info, NULL, &device) != VK_SUCCESS)
        exit(71);
}

static VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                     VkDebugUtilsMessageTypeFlagsEXT type,
                     const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    printf("heard %s\n", data->pMessageIdName);
    return VK_FALSE;
}

static VkDebugUtilsMessengerEXT add_messenger(void) {
    VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = hear};
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    ((PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
        instance, "vkCreateDebugUtilsMessengerEXT"))(instance, &info, NULL, &messenger);
    return messenger;
}

static VkCommandBuffer allocate(void) {
    VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    if (!pool)
        vkCreateCommandPool(device, &pool_info, NULL, &pool);
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = pool,
                                        .commandBufferCount = 1};
    VkCommandBuffer buffer = NULL;
    vkAllocateCommandBuffers(device, &info, &buffer);
    return buffer;
}

static void finish(VkCommandBuffer buffer) {
    vkEndCommandBuffer(buffer); /* <b>&amp; ##[error] */ // wrapper
}

static void upload(void) {
    finish(allocate());
}

static void draw(void) {
    finish(allocate());
}

static void record_unbegun(void) {
    VkCommandBuffer buffer = allocate();
    vkCmdSetLineWidth(buffer, 1);
    vkCmdSetBlendConstants(buffer, (float[4]){0});
}

static void create_empty_buffer(void) {
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    VkBuffer buffer = VK_NULL_HANDLE;
    vkCreateBuffer(device, &info, NULL, &buffer); // empty
    vkDestroyBuffer(device, buffer, NULL);
}

static void leak_fence(void) {
    VkFenceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    vkCreateFence(device, &info, NULL, &(VkFence){0});
}

static void leak_pool(void) {
    VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    vkCreateCommandPool(device, &info, NULL, &(VkCommandPool){0});
}

static void load_level(void (*leak)(void)) {
    leak();
}

static void fork_clean_child(void) {
    (void)fflush(stdout);
    if (fork() == 0)
        exit(0);
    int status = 0;
    wait(&status);
    printf("child %d\n", status);
}

__attribute__((destructor)) static void say_goodbye(void) {
    if (errs_at_exit)
        upload();
    printf("goodbye\n");
}

static void perform(const char *word) {
    if (strcmp(word, "pool") == 0)
        allocate();
    else if (strcmp(word, "upload") == 0)
        upload();
    else if (strcmp(word, "draw") == 0)
        draw();
    else if (strcmp(word, "unbegun") == 0)
        record_unbegun();
    else if (strcmp(word, "empty") == 0)
        create_empty_buffer();
    else if (strcmp(word, "many-empty") == 0)
        for (int round = 0; round < 15; round++)
            create_empty_buffer();
    else if (strcmp(word, "leak") == 0)
        leak_fence();
    else if (strcmp(word, "level-leak") == 0)
        load_level(leak_fence);
    else if (strcmp(word, "pool-leak") == 0)
        leak_pool();
    else if (strcmp(word, "level-pool-leak") == 0)
        load_level(leak_pool);
    else if (strcmp(word, "fork") == 0)
        fork_clean_child();
    else if (strcmp(word, "_exit") == 0)
        _exit(0);
    else if (strcmp(word, "quick_exit") == 0)
        quick_exit(0);
    else if (strcmp(word, "at-exit") == 0 && ++errs_at_exit)
        exit(0);
}

int main(int count, char **words) {
    const char *first = count > 1 ? words[1] : "";
    int leaks_messenger = strcmp(first, "leaked-messenger") == 0;
    int with_messenger = leaks_messenger || strcmp(first, "messenger") == 0;
    open_device(with_messenger, strcmp(first, "bad-instance") == 0);
    VkDebugUtilsMessengerEXT messenger = with_messenger ? add_messenger() : VK_NULL_HANDLE;
    for (int at = 1; at < count; at++)
        perform(words[at]);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    if (messenger && !leaks_messenger)
        ((PFN_vkDestroyDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
            instance, "vkDestroyDebugUtilsMessengerEXT"))(instance, messenger, NULL);
    vkDestroyInstance(instance, NULL); // end
    return 0;
}
