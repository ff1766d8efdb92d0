// Mistakes with semaphores. Usage: frames FUNCTION TEST_DRIVER_LIBRARY
// In each function, the finding must name the line that is marked "mend".
#include "presenting.h"

enum {
    IN_FLIGHT = 2
};

static const TestDriver *driver;
static VkFence done[IN_FLIGHT];
static VkSemaphore acquired[IN_FLIGHT], rendered[SWAPCHAIN_IMAGE_COUNT];

static void start_frames(void) {
    for (int i = 0; i < IN_FLIGHT; i++) {
        done[i] = new_fence(i ? "done 1" : "done 0");
        acquired[i] = new_semaphore(BINARY, i ? "acquired 1" : "acquired 0");
    }
    const char *names[] = {"rendered 0", "rendered 1", "rendered 2"};
    for (int i = 0; i < SWAPCHAIN_IMAGE_COUNT; i++)
        rendered[i] = new_semaphore(BINARY, names[i]);
}

// Returns the frame's slot. The driver hands out its images in turn.
static int begin_frame(int frame) {
    driver->thread_script()->value = frame % SWAPCHAIN_IMAGE_COUNT;
    return frame % IN_FLIGHT;
}

static void wait_for_slot(int frame) {
    if (frame < IN_FLIGHT)
        return;
    WAIT(done[frame % IN_FLIGHT]);
    vkResetFences(device, 1, &done[frame % IN_FLIGHT]);
}

static void present_semaphore_per_frame(void) {
    start_frames();
    for (int frame = 0; frame <= IN_FLIGHT; frame++) {
        int slot = begin_frame(frame);
        uint32_t image = 0;
        wait_for_slot(frame);
        ACQUIRE(acquired[slot], &image);
        SUBMIT_BETWEEN(queue, acquired[slot], rendered[slot], done[slot]); // mend
        PRESENT(rendered[slot], image);
    }
}

static void acquire_before_fence_wait(void) {
    start_frames();
    for (int frame = 0; frame <= IN_FLIGHT; frame++) {
        int slot = begin_frame(frame);
        uint32_t image = 0;
        ACQUIRE(acquired[slot], &image); // mend
        wait_for_slot(frame);
        SUBMIT_BETWEEN(queue, acquired[slot], rendered[image], done[slot]);
        PRESENT(rendered[image], image);
    }
}

// The simulation is skipped in the second frame, but still awaited.
static void wait_without_signal(void) {
    VkSemaphore simulated = new_semaphore(BINARY, "simulated");
    for (int frame = 0; frame < 2; frame++) {
        if (frame == 0)
            SUBMIT_BETWEEN(compute_queue, NULL, simulated, NULL);
        SUBMIT_BETWEEN(queue, simulated, NULL, NULL); // mend
    }
}

static void timeline_goes_back(void) {
    VkSemaphore uploads = new_semaphore(TIMELINE, "uploads");
    SUBMIT_VALUE(queue, uploads, 5);
    WAIT_FOR_VALUE(uploads, 5);
    SUBMIT_VALUE(queue, uploads, 4); // mend
}

// Each legal call that a rule can hear, three times.
static void make_every_call(void) {
    VkSemaphore timeline = new_semaphore(TIMELINE, "timeline");
    for (uint32_t round = 0; round < 3; round++) {
        VkSemaphore binary = new_semaphore(BINARY, "binary");
        VkFence fence = new_fence("fence");
        uint32_t image = 0;
        uint64_t value = round + 1;
        ACQUIRE(binary, &image);
        PRESENT(binary, image);
        vkQueueBindSparse(queue, 0, NULL, fence);
        vkSignalSemaphore(device, &(VkSemaphoreSignalInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO,
                                                           NULL, timeline, value});
        WAIT_FOR_VALUE(timeline, value);
        driver->thread_script()->value = value;
        vkGetSemaphoreCounterValue(device, timeline, &value);
        driver->thread_script()->value = 0;
        vkDeviceWaitIdle(device);

        VkImportFenceFdInfoKHR import = {.sType = VK_STRUCTURE_TYPE_IMPORT_FENCE_FD_INFO_KHR,
                                         .fence = fence,
                                         .flags = VK_FENCE_IMPORT_TEMPORARY_BIT,
                                         .handleType = VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT};
        VkFenceGetFdInfoKHR export = {VK_STRUCTURE_TYPE_FENCE_GET_FD_INFO_KHR, NULL, fence,
                                      import.handleType};
        ON_DEVICE(vkGetFenceFdKHR)(device, &export, &import.fd);
        ON_DEVICE(vkImportFenceFdKHR)(device, &import);
        vkDestroySemaphore(device, binary, NULL);
    }
}

#define MISTAKE(function)                                                                          \
    { #function, function }

static const struct {
    const char *name;
    void (*make)(void);
} mistakes[] = {
    MISTAKE(present_semaphore_per_frame), MISTAKE(acquire_before_fence_wait),
    MISTAKE(wait_without_signal),         MISTAKE(timeline_goes_back),
    {"make_every_call", make_every_call},
};

int main(int count, char **arguments) {
    if (count != 3)
        return EXIT_FAILURE;
    driver = open_test_driver(arguments[2]);
    start_presenting(0);
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++)
        if (strcmp(mistakes[i].name, arguments[1]) == 0)
            mistakes[i].make();
    return EXIT_SUCCESS;
}
