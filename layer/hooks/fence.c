#include "hooks/fence.h"

void describe_fence(Call *call, uint64_t handle) {
    if (handle)
        steps_add_fence(&call->steps, call_find(call, &fences, handle));
}

void promise_fence(const Call *call, uint64_t handle, const Proof *proof) {
    Fence *fence = call_find(call, &fences, handle);
    if (fence) {
        fence->horizon.has_more = true;
        fence->proof = *proof;
    }
}

static void clear(const Call *call, uint64_t handle) {
    Fence *fence = call_find(call, &fences, handle);
    if (fence) {
        fence->cleared_at = call->record.header.order;
        fence->proof = (Proof){0};
    }
}

// No rule judges this call. Its step is how the shim learns a new fence's state.
static void describe_create(Call *call) {
    steps_add_bare(&call->steps);
}

static void create(Call *call) {
    uint64_t handle = ITEM(call, ARGUMENTS(call, VkCreateFence)->pFence, uint64_t);
    // Of two with one handle, the checker accuses neither.
    if (call_find(call, &fences, handle))
        return;
    Fence *fence = remember_object(&fences, call->device->id, handle);
    if (fence)
        belief_set(&fence->belief, call->steps.created);
}

const Hook create_fence_hook = {.describe = describe_create, .apply = create};

static bool names_a_fence(Call *call) {
    return ARGUMENTS(call, VkDestroyFence)->fence != 0;
}

static void describe_destroy(Call *call) {
    describe_fence(call, ARGUMENTS(call, VkDestroyFence)->fence);
}

static void destroy(Call *call) {
    Fence *fence = call_find(call, &fences, ARGUMENTS(call, VkDestroyFence)->fence);
    if (fence)
        map_remove(&fences, &fence->entry);
}

const Hook destroy_fence_hook = {
    .is_news = names_a_fence, .describe = describe_destroy, .apply = destroy};

static void describe_reset(Call *call) {
    WireSpan handles = ARGUMENTS(call, VkResetFences)->pFences;
    for (uint32_t i = 0; i < handles.count; i++)
        describe_fence(call, ITEMS(call, handles, uint64_t)[i]);
}

static void reset(Call *call) {
    WireSpan handles = ARGUMENTS(call, VkResetFences)->pFences;
    for (uint32_t i = 0; i < handles.count; i++)
        clear(call, ITEMS(call, handles, uint64_t)[i]);
}

const Hook reset_fences_hook = {.describe = describe_reset, .apply = reset};

static uint64_t shared_fence(const Call *call) {
    if (call->record.header.command == COMMAND_vkGetFenceFdKHR)
        return ITEM(call, ARGUMENTS(call, VkGetFenceFdKHR)->pGetFdInfo, WireVkFenceGetFdInfoKHR)
            .fence;
    return ITEM(call, ARGUMENTS(call, VkImportFenceFdKHR)->pImportFenceFdInfo,
                WireVkImportFenceFdInfoKHR)
        .fence;
}

static void describe_share(Call *call) {
    describe_fence(call, shared_fence(call));
}

static void share(Call *call) {
    clear(call, shared_fence(call));
}

const Hook share_fence_hook = {.describe = describe_share, .apply = share};
