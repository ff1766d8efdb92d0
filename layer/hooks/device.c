#include "hooks.h"

void apply_destroy_device(Call *call) {
    device_remove(call->device);
}

static bool add_queue(Call *call, WireSpan result) {
    uint64_t handle = ITEM(call, result, uint64_t);
    Queue *queue = map_peek(&queues, 0, handle) ? NULL : remember_object(&queues, 0, handle);
    if (queue)
        queue->device = call->device;
    return queue != NULL;
}

bool filter_get_queue(Call *call) {
    return add_queue(call, ARGUMENTS(call, VkGetDeviceQueue)->pQueue);
}

bool filter_get_queue2(Call *call) {
    return add_queue(call, ARGUMENTS(call, VkGetDeviceQueue2)->pQueue);
}
