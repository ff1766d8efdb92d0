// Waits that last. Usage: stalls FUNCTION [TEST_DRIVER_LIBRARY [hang]]
// On the test driver each wait times out at once and moves the program's own clocks on, for a
// minute or until there is a warning. Without it the time is real.
#include "steering.h"

#include <stdatomic.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum {
    SLICE_MILLISECONDS = 500,
    PATIENCE_MILLISECONDS = 60000
};

static const TestDriver *driver;
static VkFence fence;
static bool hangs, is_busy, is_warned;
static _Atomic long waited, processor_milliseconds, stopped_milliseconds;
static void (*meanwhile)(void);

int clock_gettime(clockid_t clock, struct timespec *time) {
    int result = (int)syscall(SYS_clock_gettime, clock, time);
    if (!driver || (clock != CLOCK_MONOTONIC && clock != CLOCK_PROCESS_CPUTIME_ID))
        return result;
    long milliseconds =
        clock == CLOCK_MONOTONIC ? waited + stopped_milliseconds : processor_milliseconds;
    long nanoseconds = milliseconds * 1000000;
    if (clock == CLOCK_MONOTONIC)
        nanoseconds += time->tv_sec * 1000000000 + time->tv_nsec;
    *time = (struct timespec){nanoseconds / 1000000000, nanoseconds % 1000000000};
    return result;
}

static VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                     VkDebugUtilsMessageTypeFlagsEXT type,
                     const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    printf("%s after %ld ms\n",
           severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT ? "warning" : "error",
           (long)waited);
    fflush(stdout);
    is_warned = true;
    return VK_FALSE;
}

static void listen(void) {
    VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
        .pfnUserCallback = hear,
    };
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    ((PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
        instance, "vkCreateDebugUtilsMessengerEXT"))(instance, &info, NULL, &messenger);
}

static void time_out(void) {
    if (is_warned && hangs) {
        puts("paused");
        fflush(stdout);
        for (;;)
            pause();
    }
    if (is_warned || waited >= PATIENCE_MILLISECONDS)
        return;
    waited += SLICE_MILLISECONDS;
    processor_milliseconds += is_busy ? SLICE_MILLISECONDS : 0;
    if (meanwhile)
        meanwhile();
    *driver->thread_script() =
        (DriverScript){.has_result = true, .result = VK_TIMEOUT, .on_entry = time_out};
}

// The driver cannot see whether a wait has a timeout, so one that it ends is made again.
static void wait_on(uint32_t count, const VkFence *fences, VkBool32 all, uint64_t timeout) {
    if (driver)
        driver->thread_script()->on_entry = time_out;
    VkResult result = VK_TIMEOUT;
    int waits = 0;
    for (; result == VK_TIMEOUT; waits++)
        result = vkWaitForFences(device, count, fences, all, timeout); // wait
    printf("%s in %s\n", result == VK_SUCCESS ? "success" : "failure",
           waits == 1 ? "one call" : "many calls");
}

static void *submit(void *unused) {
    vkQueueSubmit(queue, 0, NULL, fence);
    return NULL;
}

static void *submit_without_fence(void *unused) {
    vkQueueSubmit(queue, 0, NULL, NULL);
    return NULL;
}

static void *wait_forever(void *unused) {
    wait_on(1, &fence, VK_TRUE, UINT64_MAX);
    return NULL;
}

static void elsewhere(void *(*run)(void *)) {
    pthread_join(start_thread(run), NULL);
}

// The second frame finds its swapchain out of date.
static void skip_frame(void) {
    submit(NULL);
    WAIT(fence);
    vkResetFences(device, 1, &fence); // reset
}

static void early_return(void) {
    skip_frame();
    wait_forever(NULL);
}

static void never_submitted(void) {
    wait_forever(NULL);
}

static void beside_busy_thread(void) {
    is_busy = true;
    early_return();
}

static void beside_other_submitter(void) {
    elsewhere(submit_without_fence);
    early_return();
}

static void stop_for_an_hour(void) {
    stopped_milliseconds += 3600000;
}

static void in_debugger(void) {
    meanwhile = stop_for_an_hour;
    early_return();
}

static void submit_after_a_second(void) {
    if (waited == 1000)
        elsewhere(submit);
}

static void submitted_meanwhile(void) {
    meanwhile = submit_after_a_second;
    early_return();
}

static void keep_submitting(void) {
    elsewhere(submit_without_fence);
}

static void others_keep_working(void) {
    meanwhile = keep_submitting;
    early_return();
}

static void only_waits(void) {
    skip_frame();
    elsewhere(wait_forever);
}

static void finite_timeout(void) {
    skip_frame();
    wait_on(1, &fence, VK_TRUE, 3600 * 1000000000ULL);
}

static void slow_work(void) {
    submit(NULL);
    wait_forever(NULL);
}

static void wait_with_submitted(VkBool32 all) {
    skip_frame();
    VkFence fences[] = {new_fence("upload done"), fence};
    vkQueueSubmit(queue, 0, NULL, fences[0]);
    wait_on(2, fences, all, UINT64_MAX);
}

static void any_with_submitted(void) {
    wait_with_submitted(VK_FALSE);
}

static void all_with_submitted(void) {
    wait_with_submitted(VK_TRUE);
}

#define CASE(function)                                                                             \
    { #function, function }

static const struct {
    const char *name;
    void (*run)(void);
} cases[] = {
    CASE(early_return),        CASE(never_submitted),
    CASE(beside_busy_thread),  CASE(beside_other_submitter),
    CASE(in_debugger),         CASE(submitted_meanwhile),
    CASE(others_keep_working), CASE(only_waits),
    CASE(finite_timeout),      CASE(slow_work),
    CASE(any_with_submitted),  CASE(all_with_submitted),
};

int main(int count, char **arguments) {
    if (count < 2)
        return EXIT_FAILURE;
    driver = count > 2 ? open_test_driver(arguments[2]) : NULL;
    hangs = count > 3;
    start_app();
    listen();
    fence = new_fence("frame done");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        if (strcmp(cases[i].name, arguments[1]) == 0)
            cases[i].run();
    return EXIT_SUCCESS;
}
