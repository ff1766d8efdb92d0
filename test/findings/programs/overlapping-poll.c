// Waits for either of two fences while another thread is inside a poll of the second, which then
// goes on missing. So the first has finished, and its buffer may be reset. Prints the number of
// errors. Usage: overlapping-poll DRIVER
#include "steering.h"

#include <stdio.h>

static const TestDriver *driver;
static VkFence fences[2];
static sem_t polling, waited;
static int errors;

static VkBool32 on_error(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                         VkDebugUtilsMessageTypeFlagsEXT type,
                         const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    errors++;
    return VK_FALSE;
}

static void let_wait_pass(void) {
    sem_post(&polling);
    wait_for(&waited);
}

static void *poll_in_vain(void *unused) {
    for (int poll = 0; poll < 3; poll++) {
        *driver->thread_script() = (DriverScript){
            .has_result = true, .result = VK_NOT_READY, .on_entry = poll ? NULL : let_wait_pass};
        vkGetFenceStatus(device, fences[1]);
    }
    return NULL;
}

int main(int count, char **arguments) {
    driver = open_test_driver(arguments[1]);
    start_app();
    listen_for_errors(on_error);
    sem_init(&polling, 0, 0);
    sem_init(&waited, 0, 0);
    VkCommandBuffer buffers[2];
    for (uint32_t family = 0; family < 2; family++) {
        CREATE_POOL(pool, RESETTABLE, family);
        buffers[family] = new_buffer(pool, PRIMARY, "work");
        fences[family] = new_fence("done");
        RECORD(buffers[family], 0);
        vkGetDeviceQueue(device, family, 0, &queue);
        SUBMIT(buffers[family], fences[family]);
    }
    pthread_t poller = start_thread(poll_in_vain);
    wait_for(&polling);
    vkWaitForFences(device, 2, fences, VK_FALSE, UINT64_MAX);
    sem_post(&waited);
    pthread_join(poller, NULL);
    vkResetCommandBuffer(buffers[0], 0);
    printf("%d errors\n", errors);
    return 0;
}
