// Two threads that seldom overlap, for bench/races.ts.
// Usage: racers SEED record|allocate|submit [locked]
#include "steering.h"

#include <stdio.h>
#include <unistd.h>

enum {
    CALLS = 60,
    SHORTEST_PAUSE_MICROSECONDS = 500,
    LONGEST_PAUSE_MICROSECONDS = 4500
};

typedef struct Racer {
    void (*call)(VkCommandBuffer *buffer);
    VkCommandBuffer buffer;
    unsigned seed;
} Racer;

static VkCommandPool shared_pool;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_locked;

static VkBool32 print_id(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                         VkDebugUtilsMessageTypeFlagsEXT type,
                         const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    printf("finding %s\n", data->pMessageIdName);
    fflush(stdout);
    return VK_FALSE;
}

static void record(VkCommandBuffer *buffer) {
    vkCmdSetLineWidth(*buffer, 1);
}

static void allocate_or_free(VkCommandBuffer *buffer) {
    if (*buffer) {
        vkFreeCommandBuffers(device, shared_pool, 1, buffer);
        *buffer = VK_NULL_HANDLE;
    } else {
        ALLOCATE(shared_pool, buffer);
    }
}

static void submit(VkCommandBuffer *unused) {
    vkQueueSubmit(queue, 1, &(VkSubmitInfo){.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO}, NULL);
}

static void *race(void *argument) {
    Racer *racer = argument;
    for (int i = 0; i < CALLS; i++) {
        usleep(SHORTEST_PAUSE_MICROSECONDS +
               rand_r(&racer->seed) % (LONGEST_PAUSE_MICROSECONDS - SHORTEST_PAUSE_MICROSECONDS));
        if (is_locked)
            pthread_mutex_lock(&lock);
        racer->call(&racer->buffer);
        if (is_locked)
            pthread_mutex_unlock(&lock);
    }
    return NULL;
}

int main(int count, char **arguments) {
    if (count < 3)
        return EXIT_FAILURE;
    unsigned seed = 2 * (unsigned)strtoul(arguments[1], NULL, 10);
    is_locked = count > 3;
    start_app();
    listen_for_errors(print_id);
    CREATE_POOL(pool, 0, 0);
    shared_pool = pool;
    Racer racers[2];
    for (unsigned i = 0; i < 2; i++) {
        racers[i] = (Racer){strcmp(arguments[2], "submit") == 0 ? submit : record,
                            new_buffer(pool, PRIMARY, "frame"), seed + i};
        BEGIN(racers[i].buffer, 0);
    }
    if (strcmp(arguments[2], "allocate") == 0)
        racers[1].call = allocate_or_free;
    // A first call may wait for the checker, which would make an overlap likelier than it is later.
    for (int i = 0; i < 4; i++)
        racers[i % 2].call(&racers[i % 2].buffer);

    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, race, &racers[i]);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
    vkDeviceWaitIdle(device);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    return EXIT_SUCCESS;
}
