// Submits while another thread waits and a third records, and prints how many resets went
// unreported. Usage: contention DRIVER stale-fence|stale-idle
#include "steering.h"

#include <stdatomic.h>
#include <stdio.h>

enum {
    WAIT_ROUNDS = 60
};

static const TestDriver *driver;
static const char *subject;
static atomic_bool finished;
static atomic_int pending_resets;

static bool subject_is(const char *name) {
    return strcmp(subject, name) == 0;
}

static VkBool32 on_error(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                         VkDebugUtilsMessageTypeFlagsEXT type,
                         const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    pending_resets += strstr(data->pMessageIdName, "00045") != NULL;
    // The submit beside an idle wait is a race too, and must go on.
    return !is_race(data);
}

static VkFence fence;
static sem_t entered_driver, released, recording;

static void *record_commands(void *unused) {
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "busy");
    BEGIN(buffer, 0);
    sem_post(&recording);
    while (!finished)
        vkCmdDispatch(buffer, 1, 1, 1);
    return NULL;
}

static void hold(void) {
    sem_post(&entered_driver);
    wait_for(&released);
}

static void *wait_slowly(void *unused) {
    driver->thread_script()->on_entry = hold;
    if (subject_is("stale-fence"))
        WAIT(fence);
    else
        vkQueueWaitIdle(queue);
    return NULL;
}

// Each wait begins before the second submit, so each reset is a mistake.
static int overtake_waits(void) {
    sem_init(&entered_driver, 0, 0);
    sem_init(&released, 0, 0);
    sem_init(&recording, 0, 0);
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "frame");
    fence = new_fence("done");
    pthread_t recorder = start_thread(record_commands);
    wait_for(&recording);
    for (int round = 0; round < WAIT_ROUNDS; round++) {
        RECORD(buffer, 0);
        SUBMIT(buffer, fence);
        WAIT(fence);
        pthread_t waiter = start_thread(wait_slowly);
        wait_for(&entered_driver);
        if (subject_is("stale-fence"))
            vkResetFences(device, 1, &fence);
        SUBMIT(buffer, subject_is("stale-fence") ? fence : VK_NULL_HANDLE);
        sem_post(&released);
        pthread_join(waiter, NULL);
        vkResetCommandBuffer(buffer, 0);
        vkQueueWaitIdle(queue);
        vkResetFences(device, 1, &fence);
    }
    finished = true;
    pthread_join(recorder, NULL);
    return WAIT_ROUNDS - pending_resets;
}

int main(int count, char **arguments) {
    if (count < 3)
        return 2;
    driver = open_test_driver(arguments[1]);
    subject = arguments[2];
    start_app();
    listen_for_errors(on_error);
    printf("%d misjudged\n", overtake_waits());
    return 0;
}
