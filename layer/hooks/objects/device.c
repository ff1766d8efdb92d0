#include "cache/precomputed.h"
#include "hooks.h"
#include "intercept/overlaps.h"

// Newer than the headers of Debian 12.
enum {
    QUEUE_CREATE_INTERNALLY_SYNCHRONIZED = 4
};

bool guard_all_queues(Call *call) {
    return call_guard_all_queues(call);
}

// After a mistake the shadow state may lack something that the model has.
void describe_destroy_device(Call *call) {
    lookup_ask_if(&call->lookup, LOAD(epoch_start) || device_has_objects(call->device));
}

void apply_destroy_device(Call *call) {
    device_remove(call->device);
}

static WireVkDeviceQueueInfo2 queue_info(const Call *call) {
    if (call_command(call) == COMMAND_vkGetDeviceQueue2)
        return ITEM(call, ARGUMENTS(call, VkGetDeviceQueue2)->pQueueInfo, WireVkDeviceQueueInfo2);
    return (WireVkDeviceQueueInfo2){.queueFamilyIndex =
                                        ARGUMENTS(call, VkGetDeviceQueue)->queueFamilyIndex};
}

// The two versions have their output in the same place.
bool filter_get_queue(Call *call) {
    uint64_t handle = ITEM(call, ARGUMENTS(call, VkGetDeviceQueue)->pQueue, uint64_t);
    Queue *queue = map_peek(&queues, 0, handle) ? NULL : remember_object(&queues, 0, handle);
    if (!queue)
        return false;
    queue->device = call->device;
    WireVkDeviceQueueInfo2 info = queue_info(call);
    queue->is_internally_synchronized = info.flags & QUEUE_CREATE_INTERNALLY_SYNCHRONIZED;
    queue->state_id = info.flags == 0 && info.queueFamilyIndex == 0 ? precomputed_queue_id : 0;
    return true;
}
