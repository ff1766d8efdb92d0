// Calls that name a pool.
#include "capture/capture.h"
#include "capture/sites.h"
#include "intercept/hooks.h"
#include "intercept/overlap.h"

static uint32_t allocator_fact(WireAllocator allocator) {
    return allocator.functions << 2 | allocator.pointer.status;
}

static Pool *find_pool(const Device *device, VkCommandPool handle) {
    return map_find(&pools, device->id, BITS(handle));
}

// Needs the lock, like the two below.
static Pool *peek_pool(const Device *device, VkCommandPool handle) {
    return map_peek(&pools, device->id, BITS(handle));
}

static uint32_t pool_state_id(const Pool *pool) {
    return pool && !pool->dying ? state_id(pool->state) : 0;
}

static bool decide_on_idle_pool(Call *call, const Pool *pool, uint32_t fact) {
    call->steps.must_ask |= !pool || !horizon_passed(&pool->horizon);
    steps_add(&call->steps, (StepKey){call->record.header.command, pool_state_id(pool), {fact}},
              NULL, NULL);
    return call_decide(call);
}

static VkResult create_pool(VkDevice handle, const VkCommandPoolCreateInfo *info,
                            const VkAllocationCallbacks *allocator, VkCommandPool *pool) {
    Device *device = device_of(handle);
    WireCreatePool body = {0};
    Call call;
    call_start(&call, device, COMMAND_vkCreateCommandPool, CALLER, KIND_CREATE_POOL, &body,
               sizeof body);
    VkCommandPoolCreateInfo copy;
    body.info = capture_info(&call.record.payload, info, &copy, sizeof copy, true);
    body.flags = copy.flags;
    body.family = copy.queueFamilyIndex;
    body.allocator = capture_allocator(allocator);
    body.result = capture_pointer(pool, sizeof(VkCommandPool));
    uint32_t chain = capture_chain_fact(&call.record.payload, &body.info, &call.steps.must_ask);
    StepKey key = {COMMAND_vkCreateCommandPool,
                   device->id,
                   {body.info.type, chain, body.flags, body.family, allocator_fact(body.allocator),
                    body.result.status}};

    os_lock();
    steps_add(&call.steps, key, NULL, NULL);
    bool allowed = call_decide_creation(&call);
    os_unlock();
    VkResult result = allowed ? NEXT(device, vkCreateCommandPool)(handle, info, allocator, pool)
                              : VK_ERROR_VALIDATION_FAILED_EXT;
    os_lock();
    if (result == VK_SUCCESS && body.result.status == POINTER_STATUS_VALID) {
        body.handle = BITS(*pool);
        call_log_creation(&call);
        pool_add(device, *pool, call.created);
    } else {
        call_log_nothing(&call);
    }
    os_unlock();
    call_finish(&call);
    return result;
}

static void destroy_pool(VkDevice handle, VkCommandPool pool_handle,
                         const VkAllocationCallbacks *allocator) {
    Device *device = device_of(handle);
    WireDestroyPool body = {BITS(pool_handle), capture_allocator(allocator)};
    Call call;
    call_start(&call, device, COMMAND_vkDestroyCommandPool, CALLER, KIND_DESTROY_POOL, &body,
               sizeof body);
    Pool *claimed = NULL;
    Pool *dying = NULL;
    bool allowed =
        pool_claim_whole((Use){device, find_pool(device, pool_handle), NULL, &call}, &claimed);
    if (allowed) {
        os_lock();
        allowed = decide_on_idle_pool(&call, peek_pool(device, pool_handle),
                                      allocator_fact(body.allocator));
        // It stays in the mirror until the driver is done, so that other threads run into its mark.
        Pool *pool = peek_pool(device, pool_handle);
        if (allowed && pool && !pool->dying) {
            dying = pool;
            dying->dying = true;
            pool_start_epoch(dying);
        }
        os_unlock();
    }
    call_finish(&call);
    if (allowed)
        NEXT(device, vkDestroyCommandPool)(handle, pool_handle, allocator);
    pool_release(claimed);
    if (dying) {
        os_lock();
        pool_remove(dying);
        os_unlock();
    }
}

static VkResult reset_pool(VkDevice handle, VkCommandPool pool_handle,
                           VkCommandPoolResetFlags flags) {
    Device *device = device_of(handle);
    WireHandleAndFlags body = {BITS(pool_handle), flags};
    Call call;
    call_start(&call, device, COMMAND_vkResetCommandPool, CALLER, KIND_RESET_POOL, &body,
               sizeof body);
    Pool *claimed = NULL;
    bool allowed =
        pool_claim_whole((Use){device, find_pool(device, pool_handle), NULL, &call}, &claimed);
    if (allowed) {
        os_lock();
        allowed = decide_on_idle_pool(&call, peek_pool(device, pool_handle), flags);
        Pool *pool = peek_pool(device, pool_handle);
        if (allowed && pool)
            pool_start_epoch(pool);
        os_unlock();
    }
    call_finish(&call);
    VkResult result = allowed ? NEXT(device, vkResetCommandPool)(handle, pool_handle, flags)
                              : VK_ERROR_VALIDATION_FAILED_EXT;
    pool_release(claimed);
    return result;
}

static void trim_pool_as(Command command, uintptr_t caller, VkDevice handle,
                         VkCommandPool pool_handle, VkCommandPoolTrimFlags flags) {
    Device *device = device_of(handle);
    WireHandleAndFlags body = {BITS(pool_handle), flags};
    Call call;
    call_start(&call, device, command, caller, KIND_TRIM_POOL, &body, sizeof body);
    Pool *claimed = NULL;
    bool allowed = pool_claim((Use){device, find_pool(device, pool_handle), NULL, &call}, &claimed);
    if (allowed) {
        os_lock();
        steps_add(&call.steps,
                  (StepKey){command, pool_state_id(peek_pool(device, pool_handle)), {flags}}, NULL,
                  NULL);
        allowed = call_decide(&call);
        os_unlock();
    }
    call_finish(&call);
    if (allowed)
        ((PFN_vkTrimCommandPool)device->next[command])(handle, pool_handle, flags);
    pool_release(claimed);
}

static void trim_pool(VkDevice handle, VkCommandPool pool, VkCommandPoolTrimFlags flags) {
    trim_pool_as(COMMAND_vkTrimCommandPool, CALLER, handle, pool, flags);
}

static void trim_pool_khr(VkDevice handle, VkCommandPool pool, VkCommandPoolTrimFlags flags) {
    trim_pool_as(COMMAND_vkTrimCommandPoolKHR, CALLER, handle, pool, flags);
}

static bool decide_allocation(Call *call, const Device *device, const WireAllocate *body) {
    uint32_t chain = capture_chain_fact(&call->record.payload, &body->info, &call->steps.must_ask);
    os_lock();
    const Pool *pool = peek_pool(device, (VkCommandPool)body->pool);
    call->steps.must_ask |=
        !pool || (uint64_t)pool->buffer_count + body->buffers.count > state_allowance(pool->state);
    StepKey key = {COMMAND_vkAllocateCommandBuffers,
                   pool_state_id(pool),
                   {body->info.type, chain, body->level, body->buffers.count > 0,
                    body->buffers.pointer.status}};
    steps_add(&call->steps, key, NULL, NULL);
    bool allowed = call_decide_creation(call);
    os_unlock();
    return allowed;
}

static void log_allocation(Call *call, Device *device, WireAllocate *body,
                           const VkCommandBuffer *handles) {
    body->buffers = capture_handles(&call->record.payload, handles, body->buffers.count,
                                    sizeof(VkCommandBuffer), 0);
    os_lock();
    call_log_creation(call);
    Pool *pool = peek_pool(device, (VkCommandPool)body->pool);
    for (uint32_t i = 0; i < body->buffers.items.count; i++) {
        if (handles[i])
            buffer_add(device, pool, handles[i], body->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY,
                       call->created);
    }
    os_unlock();
}

static VkResult allocate_buffers(VkDevice handle, const VkCommandBufferAllocateInfo *info,
                                 VkCommandBuffer *handles) {
    Device *device = device_of(handle);
    WireAllocate body = {0};
    Call call;
    call_start(&call, device, COMMAND_vkAllocateCommandBuffers, site_find_often(CALLER),
               KIND_ALLOCATE, &body, sizeof body);
    VkCommandBufferAllocateInfo copy;
    body.info = capture_info(&call.record.payload, info, &copy, sizeof copy, false);
    body.pool = BITS(copy.commandPool);
    body.level = copy.level;
    body.buffers.count = copy.commandBufferCount;
    body.buffers.pointer =
        capture_array_pointer(handles, copy.commandBufferCount, sizeof(VkCommandBuffer));

    Pool *claimed = NULL;
    VkResult result = VK_ERROR_VALIDATION_FAILED_EXT;
    if (pool_claim((Use){device, find_pool(device, copy.commandPool), NULL, &call}, &claimed) &&
        decide_allocation(&call, device, &body))
        result = NEXT(device, vkAllocateCommandBuffers)(handle, info, handles);
    if (result == VK_SUCCESS) {
        log_allocation(&call, device, &body, handles);
    } else {
        os_lock();
        call_log_nothing(&call);
        os_unlock();
    }
    call_finish(&call);
    pool_release(claimed);
    return result;
}

static void add_free_steps(Call *call, const Pool *pool, WireHandles handles) {
    StepKey key = {COMMAND_vkFreeCommandBuffers,
                   pool_state_id(pool),
                   {0, handles.count > 0, handles.pointer.status}};
    steps_add(&call->steps, key, NULL, NULL);
    uint64_t listing = buffer_new_listing();
    for (uint32_t i = 0; i < handles.items.count && !call->steps.must_ask; i++) {
        uint64_t handle = captured_handle(&call->record.payload, handles.items, i);
        if (!handle)
            continue;
        Buffer *buffer = map_peek(&buffers, 0, handle);
        if (!buffer || buffer->pool != pool || buffer->listed_in == listing ||
            !horizon_passed(&buffer->horizon)) {
            call->steps.must_ask = true;
            return;
        }
        buffer->listed_in = listing;
        steps_add(&call->steps,
                  (StepKey){COMMAND_vkFreeCommandBuffers, state_id(buffer_state(buffer)), {1}},
                  NULL, NULL);
    }
}

static void free_buffers(VkDevice handle, VkCommandPool pool_handle, uint32_t count,
                         const VkCommandBuffer *handles) {
    Device *device = device_of(handle);
    WireFree body = {.pool = BITS(pool_handle)};
    Call call;
    call_start(&call, device, COMMAND_vkFreeCommandBuffers, CALLER, KIND_FREE, &body, sizeof body);
    body.buffers =
        capture_handles(&call.record.payload, handles, count, sizeof(VkCommandBuffer), 0);
    Pool *claimed = NULL;
    bool allowed = pool_claim((Use){device, find_pool(device, pool_handle), NULL, &call}, &claimed);
    if (allowed) {
        os_lock();
        add_free_steps(&call, peek_pool(device, pool_handle), body.buffers);
        allowed = call_decide(&call);
        for (uint32_t i = 0; allowed && i < body.buffers.items.count; i++) {
            Buffer *buffer =
                map_peek(&buffers, 0, captured_handle(&call.record.payload, body.buffers.items, i));
            if (buffer)
                buffer_remove(buffer);
        }
        os_unlock();
    }
    call_finish(&call);
    if (allowed)
        NEXT(device, vkFreeCommandBuffers)(handle, pool_handle, count, handles);
    pool_release(claimed);
}

const Hook pool_hooks[] = {
    HOOK(vkCreateCommandPool, create_pool),    HOOK(vkDestroyCommandPool, destroy_pool),
    HOOK(vkResetCommandPool, reset_pool),      HOOK(vkTrimCommandPool, trim_pool),
    HOOK(vkTrimCommandPoolKHR, trim_pool_khr), HOOK(vkAllocateCommandBuffers, allocate_buffers),
    HOOK(vkFreeCommandBuffers, free_buffers),  {0},
};
