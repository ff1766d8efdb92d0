#include "intercept/call.h"

static void forget_device(Call *call) {
    device_remove(call->device);
}

const Hook destroy_device_hook = {.apply = forget_device};

static bool add_queue(Call *call, WireSpan result) {
    uint64_t handle = ITEM(call, result, uint64_t);
    Queue *queue = map_peek(&queues, 0, handle) ? NULL : remember_object(&queues, 0, handle);
    if (queue)
        queue->device = call->device;
    return queue != NULL;
}

static bool register_queue(Call *call) {
    return add_queue(call, ARGUMENTS(call, VkGetDeviceQueue)->pQueue);
}

static bool register_queue2(Call *call) {
    return add_queue(call, ARGUMENTS(call, VkGetDeviceQueue2)->pQueue);
}

const Hook get_queue_hook = {.is_news = register_queue};
const Hook get_queue2_hook = {.is_news = register_queue2};
