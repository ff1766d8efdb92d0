// One thread makes a call while another is inside the driver.
// Usage: queue-races TEST_DRIVER_LIBRARY WAY FIRST:SECOND...
// For each pair it writes a heading to stderr, among the findings, and an outcome to stdout.
#include "presenting.h"

#include <stdio.h>

enum {
    QUEUE_CREATE_INTERNALLY_SYNCHRONIZED = 4,
    LONG_RUN = 200
};

void throw_exception(void);
bool throws(void (*run)(void));

static const TestDriver *driver;
static const char *way;
static VkFence fence;
static VkResult (*first)(void), (*second)(void);
static const char *outcome;
static const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                           .pLabelName = "frame"};

static VkResult submit(void) {
    return SUBMIT_BETWEEN(queue, NULL, NULL, NULL);
}

static VkResult submit2(void) {
    return vkQueueSubmit2(queue, 0, NULL, NULL);
}

static VkResult bind_sparse(void) {
    return vkQueueBindSparse(queue, 0, NULL, NULL);
}

static VkResult present(void) {
    return PRESENT(NULL, 0);
}

static VkResult begin_label(void) {
    ON_INSTANCE(vkQueueBeginDebugUtilsLabelEXT)(queue, &label);
    return VK_SUCCESS;
}

static VkResult insert_label(void) {
    ON_INSTANCE(vkQueueInsertDebugUtilsLabelEXT)(queue, &label);
    return VK_SUCCESS;
}

static VkResult end_label(void) {
    ON_INSTANCE(vkQueueEndDebugUtilsLabelEXT)(queue);
    return VK_SUCCESS;
}

static VkResult queue_idle(void) {
    return vkQueueWaitIdle(queue);
}

static VkResult device_idle(void) {
    return vkDeviceWaitIdle(device);
}

static VkResult submit_elsewhere(void) {
    return SUBMIT_BETWEEN(compute_queue, NULL, NULL, NULL);
}

static VkResult wait_fence(void) {
    return WAIT(fence);
}

static VkResult poll_fence(void) {
    return vkGetFenceStatus(device, fence);
}

static VkResult wait_present(void) {
    return ON_DEVICE(vkWaitForPresentKHR)(device, swapchain, 1, UINT64_MAX);
}

static VkResult acquire(void) {
    uint32_t image = 0;
    return ACQUIRE(new_semaphore(BINARY, "acquired"), &image);
}

#define CALL(function)                                                                             \
    { #function, function }

static const struct {
    const char *name;
    VkResult (*make)(void);
} calls[] = {
    CALL(submit),       CALL(submit2),          CALL(bind_sparse), CALL(present),
    CALL(begin_label),  CALL(insert_label),     CALL(end_label),   CALL(queue_idle),
    CALL(device_idle),  CALL(submit_elsewhere), CALL(wait_fence),  CALL(poll_fence),
    CALL(wait_present), CALL(acquire),
};

static VkResult (*call_named(const char *name))(void) {
    for (size_t i = 0; name && i < sizeof calls / sizeof *calls; i++)
        if (strcmp(calls[i].name, name) == 0)
            return calls[i].make;
    abort();
}

static bool is_way(const char *name) {
    return strcmp(way, name) == 0;
}

static VkBool32 react(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                      VkDebugUtilsMessageTypeFlagsEXT type,
                      const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    fprintf(stderr, "heard %s\n", data->pMessageIdName);
    if (is_way("throw"))
        throw_exception();
    return VK_TRUE;
}

static void make_second(void) {
    DriverScript *script = driver->thread_script();
    script->call_count = 0;
    VkResult result = second();
    outcome = script->call_count                         ? "went down"
              : result == VK_ERROR_VALIDATION_FAILED_EXT ? "refused"
                                                         : "dropped";
}

static void *second_thread(void *unused) {
    if (throws(make_second))
        outcome = "threw";
    return NULL;
}

static void let_second_in(void) {
    pthread_join(start_thread(second_thread), NULL);
}

static void make_first(void) {
    first();
}

// With "in-turn" and "throw-below" the first call has ended before the second begins.
static void first_thread(void) {
    for (int i = 0; is_way("after-long-run") && i < LONG_RUN; i++)
        first();
    bool overlaps = !is_way("in-turn") && !is_way("throw-below");
    driver->thread_script()->on_entry = overlaps            ? let_second_in
                                        : is_way("in-turn") ? NULL
                                                            : throw_exception;
    if (throws(make_first) != is_way("throw-below"))
        abort();
    if (!overlaps)
        let_second_in();
}

int main(int count, char **arguments) {
    if (count < 3)
        return EXIT_FAILURE;
    driver = open_test_driver(arguments[1]);
    way = arguments[2];
    start_presenting(is_way("synchronised") ? QUEUE_CREATE_INTERNALLY_SYNCHRONIZED : 0);
    if (is_way("refuse") || is_way("throw"))
        listen_for_errors(react);
    fence = new_fence("done");
    SUBMIT_BETWEEN(queue, NULL, NULL, fence);
    for (int i = 3; i < count; i++) {
        fprintf(stderr, "== %s\n", arguments[i]);
        first = call_named(strsep(&arguments[i], ":"));
        second = call_named(arguments[i]);
        begin_label();
        begin_label();
        outcome = "never made";
        first_thread();
        puts(outcome);
    }
    return EXIT_SUCCESS;
}
