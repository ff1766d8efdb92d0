#include "hooks/sync/sync.h"

void describe_fence(Call *call, uint64_t handle) {
    if (handle)
        lookup_add_fence(&call->lookup, call_find(call, &fences, handle));
}

void promise_fence(const Call *call, uint64_t handle, Present present, const VectorClock *proof) {
    Fence *fence = call_find(call, &fences, handle);
    if (fence) {
        fence->last_use.has_more = true;
        fence->proof = *proof;
        fence->present = present;
    }
}

static void clear(const Call *call, uint64_t handle) {
    Fence *fence = call_find(call, &fences, handle);
    if (fence) {
        fence->cleared_at = call->record.header.order;
        fence->proof = (VectorClock){0};
        fence->present = (Present){0};
    }
}

// No rule judges this call. Its key is how the shim learns a new fence's state.
void describe_create_fence(Call *call) {
    lookup_add_bare(&call->lookup, 0);
}

// The calls that register an event have their fence in the same place.
void apply_create_fence(Call *call) {
    uint64_t handle = ITEM(call, ARGUMENTS(call, VkCreateFence)->pFence, uint64_t);
    // Of two with one handle, the checker accuses neither.
    if (call_find(call, &fences, handle))
        return;
    Fence *fence = remember_object(&fences, call->device->id, handle);
    if (fence)
        cached_set(&fence->cached, call->lookup.created);
}

bool filter_destroy_fence(Call *call) {
    return ARGUMENTS(call, VkDestroyFence)->fence != 0;
}

void describe_destroy_fence(Call *call) {
    describe_fence(call, ARGUMENTS(call, VkDestroyFence)->fence);
}

void apply_destroy_fence(Call *call) {
    Fence *fence = call_find(call, &fences, ARGUMENTS(call, VkDestroyFence)->fence);
    if (fence)
        map_remove(&fences, &fence->entry);
}

void describe_reset_fences(Call *call) {
    WireSpan handles = ARGUMENTS(call, VkResetFences)->pFences;
    for (uint32_t i = 0; i < handles.count; i++)
        describe_fence(call, ITEMS(call, handles, uint64_t)[i]);
}

void apply_reset_fences(Call *call) {
    WireSpan handles = ARGUMENTS(call, VkResetFences)->pFences;
    for (uint32_t i = 0; i < handles.count; i++)
        clear(call, ITEMS(call, handles, uint64_t)[i]);
}

// An export and an import each have one structure, whose copy begins with the fence.
static uint64_t shared_fence(const Call *call) {
    return ITEM(call, ARGUMENTS(call, VkGetFenceFdKHR)->pGetFdInfo, uint64_t);
}

void describe_share_fence(Call *call) {
    describe_fence(call, shared_fence(call));
}

void apply_share_fence(Call *call) {
    const Fence *fence = call_find(call, &fences, shared_fence(call));
    if (fence)
        clock_accept(&fence->proof);
    clear(call, shared_fence(call));
}
