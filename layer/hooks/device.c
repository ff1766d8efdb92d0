#include "hooks.h"

void apply_destroy_device(Call *call) {
    device_remove(call->device);
}

// The two versions have their output in the same place.
bool filter_get_queue(Call *call) {
    uint64_t handle = ITEM(call, ARGUMENTS(call, VkGetDeviceQueue)->pQueue, uint64_t);
    Queue *queue = map_peek(&queues, 0, handle) ? NULL : remember_object(&queues, 0, handle);
    if (queue)
        queue->device = call->device;
    return queue != NULL;
}
