// Does what its arguments say, in order. Each `set:KEY=VALUE` is passed to vkCreateInstance.
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

// VK_EXT_layer_settings, which older headers lack.
enum {
    SETTINGS_STRUCTURE = 1000496000,
    TYPE_BOOL32 = 0,
    TYPE_UINT32 = 3,
    TYPE_STRING = 7
};
enum {
    MOST_SETTINGS = 8
};
typedef struct {
    const char *layer, *key;
    int type;
    uint32_t count;
    const void *values;
} Setting;
typedef struct {
    int sType;
    const void *pNext;
    uint32_t count;
    const Setting *settings;
} SettingsInfo;

static VkInstance instance;
static VkDevice device;
static VkCommandPool pool;
static const char *buffer_name = "shadow pass";
static const VkCommandBufferBeginInfo BEGIN = {.sType =
                                                   VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};

static const char *after(const char *prefix, const char *word) {
    return strncmp(word, prefix, strlen(prefix)) == 0 ? word + strlen(prefix) : NULL;
}

static void create_instance(char **words) {
    Setting settings[MOST_SETTINGS];
    const char *texts[MOST_SETTINGS];
    uint32_t numbers[MOST_SETTINGS];
    SettingsInfo chained = {.sType = SETTINGS_STRUCTURE, .settings = settings};
    for (; *words && chained.count < MOST_SETTINGS; words++) {
        char *value = strchr(*words, '=');
        if (!after("set:", *words) || !value)
            continue;
        *value++ = '\0';
        uint32_t at = chained.count++;
        int is_true = strcmp(value, "true") == 0;
        int type = is_true || strcmp(value, "false") == 0 ? TYPE_BOOL32
                   : *value > '0' && *value <= '9'        ? TYPE_UINT32
                                                          : TYPE_STRING;
        texts[at] = value;
        numbers[at] = is_true ? 1 : (uint32_t)atoi(value);
        settings[at] = (Setting){"VK_LAYER_VKPOOL_validation", after("set:", *words), type, 1,
                                 type == TYPE_STRING ? (void *)&texts[at] : &numbers[at]};
    }
    const char *extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pNext = chained.count ? &chained : NULL,
                                 .pApplicationInfo = &application,
                                 .enabledExtensionCount = 1,
                                 .ppEnabledExtensionNames = &extension};
    if (vkCreateInstance(&info, NULL, &instance) != VK_SUCCESS)
        exit(70);
}

static void create_device(void) {
    uint32_t count = 1;
    VkPhysicalDevice physical;
    vkEnumeratePhysicalDevices(instance, &count, &physical);
    VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                               .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue};
    if (vkCreateDevice(physical, &info, NULL, &device) != VK_SUCCESS)
        exit(71);
}

static void set_name(VkObjectType type, void *handle, const char *name) {
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          type, (uint64_t)handle, name};
    ((PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(
        instance, "vkSetDebugUtilsObjectNameEXT"))(device, &info);
}

static void create_pool(const VkAllocationCallbacks *allocator) {
    VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    vkCreateCommandPool(device, &info, allocator, &pool);
}

static VkCommandBuffer allocate(void) {
    VkCommandBufferAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                        .commandPool = pool,
                                        .commandBufferCount = 1};
    VkCommandBuffer buffer = NULL;
    vkAllocateCommandBuffers(device, &info, &buffer);
    return buffer;
}

static void record(VkCommandBuffer buffer) {
    if (vkBeginCommandBuffer(buffer, &BEGIN) == VK_SUCCESS)
        vkEndCommandBuffer(buffer);
}

static void end_without_begin(void) {
    VkCommandBuffer buffer = allocate();
    set_name(VK_OBJECT_TYPE_COMMAND_BUFFER, buffer, buffer_name);
    VkResult result = vkEndCommandBuffer(buffer); // The error.
    printf("result %d\n", result);
}

static void begin_twice(void) {
    VkCommandBuffer buffer = allocate();
    vkBeginCommandBuffer(buffer, &BEGIN);
    record(buffer);
}

static void submit_frame(VkCommandBuffer buffer, VkFence fence) {
    VkQueue queue;
    vkGetDeviceQueue(device, 0, 0, &queue);
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                         .commandBufferCount = 1,
                         .pCommandBuffers = &buffer};
    vkQueueSubmit(queue, 1, &info, fence);
}

// Two frames are in flight, and the last one waits for the other's fence instead of its own.
static void draw_frames(void) {
    VkCommandBuffer buffers[2];
    VkFence fences[2];
    for (int frame = 0; frame < 2; frame++) {
        buffers[frame] = allocate();
        set_name(VK_OBJECT_TYPE_COMMAND_BUFFER, buffers[frame],
                 frame ? "odd frames" : "even frames");
        vkCreateFence(device, &(VkFenceCreateInfo){.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO},
                      NULL, &fences[frame]);
        set_name(VK_OBJECT_TYPE_FENCE, fences[frame], frame ? "odd done" : "even done");
    }
    for (int frame = 0; frame < 3; frame++) {
        if (frame == 2) {
            vkWaitForFences(device, 1, &fences[0], VK_TRUE, UINT64_MAX);
            vkResetFences(device, 1, &fences[0]);
        }
        record(buffers[frame % 2]);
        submit_frame(buffers[frame % 2], fences[frame % 2]);
    }
    record(buffers[1]);
    vkDeviceWaitIdle(device);
    vkDestroyFence(device, fences[0], NULL);
    vkDestroyFence(device, fences[1], NULL);
}

static void *trim(void *unused) {
    vkTrimCommandPool(device, pool, 0);
    return unused;
}

// The driver calls this inside vkAllocateCommandBuffers, so the overlap is certain.
static void *allocate_and_intrude(void *armed, size_t size, size_t alignment,
                                  VkSystemAllocationScope scope) {
    pthread_t thread;
    if (*(int *)armed && pthread_create(&thread, NULL, trim, NULL) == 0)
        pthread_join(thread, NULL);
    *(int *)armed = 0;
    return malloc(size);
}

static void *reallocate(void *armed, void *memory, size_t size, size_t alignment,
                        VkSystemAllocationScope scope) {
    return realloc(memory, size);
}

static void release(void *armed, void *memory) {
    free(memory);
}

static void overlap_threads(int after_hand_over) {
    int armed = 0;
    VkAllocationCallbacks allocator = {.pUserData = &armed,
                                       .pfnAllocation = allocate_and_intrude,
                                       .pfnReallocation = reallocate,
                                       .pfnFree = release};
    VkCommandPool usual = pool;
    create_pool(&allocator);
    pthread_t thread;
    if (after_hand_over && pthread_create(&thread, NULL, trim, NULL) == 0)
        pthread_join(thread, NULL);
    armed = 1;
    allocate();
    vkDestroyCommandPool(device, pool, &allocator);
    pool = usual;
}

static void use_many_buffers(int count, int keep) {
    for (int made = 0; made < count; made++) {
        VkCommandBuffer buffer = allocate();
        record(buffer);
        submit_frame(buffer, VK_NULL_HANDLE);
        vkDeviceWaitIdle(device);
        if (!keep)
            vkFreeCommandBuffers(device, pool, 1, &buffer);
    }
}

static VkBool32 swallow(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                        VkDebugUtilsMessageTypeFlagsEXT type,
                        const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    return VK_FALSE;
}

static void add_messenger(void) {
    VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = 0x1100,
        .messageType = 7,
        .pfnUserCallback = swallow};
    VkDebugUtilsMessengerEXT messenger;
    ((PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
        instance, "vkCreateDebugUtilsMessengerEXT"))(instance, &info, NULL, &messenger);
}

static void perform(const char *word) {
    const char *value;
    if (strcmp(word, "record") == 0)
        record(allocate());
    else if (strcmp(word, "error") == 0)
        end_without_begin();
    else if (strcmp(word, "warning") == 0)
        begin_twice();
    else if (strcmp(word, "frames") == 0)
        draw_frames();
    else if ((value = after("overlap", word)))
        overlap_threads(strcmp(value, "-after-hand-over") == 0);
    else if (strcmp(word, "messenger") == 0)
        add_messenger();
    else if (strcmp(word, "segfault") == 0)
        raise(SIGSEGV);
    else if (strcmp(word, "pause") == 0 && puts("paused") >= 0)
        pause();
    else if ((value = after("leak=", word)))
        use_many_buffers(atoi(value), 1);
    else if ((value = after("churn=", word)))
        use_many_buffers(atoi(value), 0);
    else if ((value = after("name=", word)))
        buffer_name = value;
    else if ((value = after("exit=", word)))
        exit(atoi(value));
    else if ((value = after("shell=", word)) ? system(value) != 0 : !after("set:", word))
        exit(72);
}

int main(int count, char **words) {
    setvbuf(stdout, NULL, _IONBF, 0);
    create_instance(words + 1);
    create_device();
    create_pool(NULL);
    set_name(VK_OBJECT_TYPE_COMMAND_POOL, pool, "frame pool");
    for (int at = 1; at < count; at++)
        perform(words[at]);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    return 0;
}
