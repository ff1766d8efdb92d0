// Makes any device call, with arguments that a script lays out in one arena. It knows no structure,
// so it serves commands that the installed headers lack. script.ts writes the scripts:
//
//   put OFFSET HEX_BYTES      set OFFSET VALUE      scrub OFFSET SIZE      steer FIELD VALUE
//   repeat OFFSET SIZE TIMES
//   open OFFSET GPU FEATURE_CHAIN EXTENSION...
//   call NAME DEVICE RESULT_OFFSET LINE ALLOW VALUE...
//
// Numbers are hexadecimal. A value is a number, @OFFSET for an address in the arena, or
// *OFFSET+NUMBER for what is stored there. The surface is at offset 0, and an unreadable page
// follows the arena. Each `open` and `call` prints its messages, and then how it ended.
#include "control.h"
#include <dlfcn.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    ARENA_SIZE = 1 << 27,
    GUARD_SIZE = 1 << 16,
    MAX_EXTENSIONS = 16
};

// Each integer or pointer takes one register or 8 bytes of stack, and surplus ones do no harm.
// Floats travel in registers of their own, so scripts leave them out.
typedef uint64_t U;
typedef U (*AnyCall)(U, U, U, U, U, U, U, U, U, U, U, U, U, U, U, U);

static char *arena;
static DriverScript *driver;
static VkInstance instance;
static VkDebugUtilsMessengerEXT messenger;
static VkSurfaceKHR surface;
static bool allows_errors;

static _Noreturn void fail(const char *problem, const char *subject) {
    fprintf(stderr, "player: %s %s\n", problem, subject);
    exit(2);
}

static void *as_pointer(uint64_t bits) {
    void *pointer;
    memcpy((void *)&pointer, &bits, sizeof bits);
    return pointer;
}

static const char *word(void) {
    return strtok(NULL, " \n");
}

static uint64_t evaluate(const char *text) {
    if (!text)
        return 0;
    if (*text == '@')
        return (uintptr_t)arena + strtoull(text + 1, NULL, 16);
    if (*text != '*')
        return strtoull(text, NULL, 16);
    char *rest;
    uint64_t stored;
    memcpy(&stored, arena + strtoull(text + 1, &rest, 16), sizeof stored);
    return stored + strtoull(rest, NULL, 16);
}

static uint64_t value(void) {
    return evaluate(word());
}

static void store(uint64_t offset, uint64_t bits) {
    memcpy(arena + offset, &bits, sizeof bits);
}

static VkBool32 on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                           VkDebugUtilsMessageTypeFlagsEXT types,
                           const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    printf("message\t%s\t", data->pMessageIdName);
    for (const char *at = data->pMessage; *at; at++)
        putchar(*at == '\n' ? '\t' : *at);
    putchar('\n');
    return !allows_errors;
}

// Flushed, so that a crash shows how far the script got.
static void finish(VkResult result) {
    printf("end\t%d\t%" PRIu32 "\n", result, driver->call_count);
    fflush(stdout);
    driver->call_count = 0;
}

static void put(void) {
    char *out = arena + value();
    for (const char *hex = word(); hex && *hex; hex += 2)
        *out++ = (char)strtoul((char[]){hex[0], hex[1], 0}, NULL, 16);
}

static void set(void) {
    uint64_t offset = value();
    store(offset, value());
}

static void scrub(void) {
    char *start = arena + value();
    memset(start, 0xdd, value());
}

static void repeat(void) {
    char *start = arena + value();
    uint64_t size = value(), times = value();
    for (uint64_t i = 1; i < times; i++)
        memcpy(start + i * size, start, size);
}

static void steer(void) {
    const char *field = word();
    uint64_t bits = value();
    if (strcmp(field, "result") == 0) {
        driver->has_result = true;
        driver->result = (VkResult)bits;
    } else if (strcmp(field, "twin") == 0)
        driver->twin = as_pointer(bits);
    else if (strcmp(field, "address") == 0)
        driver->address = bits;
    else if (strcmp(field, "keepsImages") == 0)
        driver->keeps_images = bits;
    else
        fail("cannot steer", field);
}

static VkPhysicalDevice find_gpu(uint64_t id) {
    VkPhysicalDevice gpus[GPU_COUNT];
    uint32_t count = GPU_COUNT;
    vkEnumeratePhysicalDevices(instance, &count, gpus);
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(gpus[i], &properties);
        if (properties.deviceID == id)
            return gpus[i];
    }
    fail("cannot find", "the physical device");
}

static void open_device(void) {
    uint64_t offset = value();
    VkPhysicalDevice gpu = find_gpu(value());
    const void *features = as_pointer(value());
    static const float priorities[2];
    VkDeviceQueueCreateInfo queues[FAMILY_ARM + 1];
    for (uint32_t i = 0; i <= FAMILY_ARM; i++)
        queues[i] = (VkDeviceQueueCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                              .queueFamilyIndex = i,
                                              .queueCount = 2,
                                              .pQueuePriorities = priorities};
    const char *extensions[MAX_EXTENSIONS];
    VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                               .pNext = features,
                               .queueCreateInfoCount = FAMILY_ARM + 1,
                               .pQueueCreateInfos = queues,
                               .ppEnabledExtensionNames = extensions};
    for (const char *name; info.enabledExtensionCount < MAX_EXTENSIONS && (name = word());)
        extensions[info.enabledExtensionCount++] = name;
    VkDevice device;
    VkResult result = vkCreateDevice(gpu, &info, NULL, &device);
    if (result != VK_SUCCESS)
        fail("cannot create", "a device");
    store(offset, (uintptr_t)device);
    finish(result);
}

#define FOUR_OF(array, first)                                                                      \
    (array)[first], (array)[(first) + 1], (array)[(first) + 2], (array)[(first) + 3]
#define ALL_OF(array) FOUR_OF(array, 0), FOUR_OF(array, 4), FOUR_OF(array, 8), FOUR_OF(array, 12)

static void call(void) {
    const char *name = word();
    AnyCall function = (AnyCall)vkGetDeviceProcAddr(as_pointer(value()), name);
    if (!function)
        fail("the device lacks", name);
    uint64_t offset = value(), line = value(), arguments[MAX_ARGUMENTS];
    allows_errors = value();
    for (int i = 0; i < MAX_ARGUMENTS; i++)
        arguments[i] = value();
    // Two lines, for findings that tell lines apart.
    uint64_t result = 0;
    if (line == 0)
        result = function(ALL_OF(arguments));
    if (line != 0)
        result = function(ALL_OF(arguments));
    store(offset, result);
    finish((VkResult)result);
}

#define ON_INSTANCE(name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))

static void open_instance(bool hears_warnings) {
    const char *extensions[] = {"VK_EXT_debug_utils", "VK_KHR_surface", "VK_EXT_headless_surface"};
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pApplicationInfo = &application,
                                 .enabledExtensionCount = 3,
                                 .ppEnabledExtensionNames = extensions};
    if (vkCreateInstance(&info, NULL, &instance) != VK_SUCCESS)
        fail("cannot create", "an instance");
    VkDebugUtilsMessengerCreateInfoEXT listener = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT |
                           (hears_warnings ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT : 0),
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_message};
    ON_INSTANCE(vkCreateDebugUtilsMessengerEXT)(instance, &listener, NULL, &messenger);
    VkHeadlessSurfaceCreateInfoEXT headless = {
        .sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    ON_INSTANCE(vkCreateHeadlessSurfaceEXT)(instance, &headless, NULL, &surface);
    store(0, (uintptr_t)surface);
}

static void run(const char *verb) {
    static const struct {
        const char *name;
        void (*run)(void);
    } verbs[] = {{"put", put},     {"set", set},          {"scrub", scrub}, {"repeat", repeat},
                 {"steer", steer}, {"open", open_device}, {"call", call}};
    for (size_t i = 0; i < sizeof verbs / sizeof *verbs; i++)
        if (strcmp(verb, verbs[i].name) == 0) {
            verbs[i].run();
            return;
        }
    fail("unknown verb", verb);
}

int main(int argc, char **argv) {
    void *library = argc >= 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
    const TestDriver *test_driver = library ? dlsym(library, "test_driver") : NULL;
    if (!test_driver)
        fail("needs the path of", "the test driver");
    driver = test_driver->thread_script();
    arena = mmap(NULL, ARENA_SIZE + GUARD_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (arena == MAP_FAILED || mprotect(arena, ARENA_SIZE, PROT_READ | PROT_WRITE) != 0)
        fail("cannot map", "the arena");

    open_instance(argc > 2 && strcmp(argv[2], "warnings") == 0);
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, stdin) > 0;)
        run(strtok(line, " \n"));
    free(line);
    vkDestroySurfaceKHR(instance, surface, NULL);
    ON_INSTANCE(vkDestroyDebugUtilsMessengerEXT)(instance, messenger, NULL);
    vkDestroyInstance(instance, NULL);
    return 0;
}
