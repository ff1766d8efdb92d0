#include "hooks.h"
#include "intercept/overlaps.h"

// Newer than the headers of Debian 12.
enum {
    QUEUE_CREATE_INTERNALLY_SYNCHRONIZED = 4
};

bool claim_all_queues(Call *call) {
    return call_claim_all_queues(call);
}

void apply_destroy_device(Call *call) {
    device_remove(call->device);
}

// The two versions have their output in the same place.
bool filter_get_queue(Call *call) {
    uint64_t handle = ITEM(call, ARGUMENTS(call, VkGetDeviceQueue)->pQueue, uint64_t);
    Queue *queue = map_peek(&queues, 0, handle) ? NULL : remember_object(&queues, 0, handle);
    if (!queue)
        return false;
    queue->device = call->device;
    if (call_command(call) == COMMAND_vkGetDeviceQueue2) {
        WireSpan info = ARGUMENTS(call, VkGetDeviceQueue2)->pQueueInfo;
        queue->is_internally_synchronized =
            ITEM(call, info, WireVkDeviceQueueInfo2).flags & QUEUE_CREATE_INTERNALLY_SYNCHRONIZED;
    }
    return true;
}
