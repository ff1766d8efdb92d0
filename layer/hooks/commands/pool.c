// Calls that name a pool.
#include "hooks.h"
#include "intercept/overlaps.h"

static WireVkCommandBufferAllocateInfo allocate_info(const Call *call) {
    return ITEM(call, ARGUMENTS(call, VkAllocateCommandBuffers)->pAllocateInfo,
                WireVkCommandBufferAllocateInfo);
}

static uint64_t pool_handle(const Call *call) {
    if (call->record.header.command == COMMAND_vkAllocateCommandBuffers)
        return allocate_info(call).commandPool;
    // The other calls begin alike.
    return READ(uint64_t, call->record.body);
}

static Pool *pool_of(const Call *call) {
    return call_find(call, &pools, pool_handle(call));
}

bool guard_pool(Call *call) {
    return call_guard(call, map_find(&pools, call->device->id, pool_handle(call)), false);
}

bool guard_whole_pool(Call *call) {
    return call_guard(call, map_find(&pools, call->device->id, pool_handle(call)), true);
}

void describe_pool(Call *call) {
    lookup_add_pool(&call->lookup, pool_of(call), 0);
}

void apply_create_pool(Call *call) {
    uint64_t handle = ITEM(call, ARGUMENTS(call, VkCreateCommandPool)->pCommandPool, uint64_t);
    pool_add(call->device->id, handle, call->lookup.created);
}

void apply_reset_pool(Call *call) {
    Pool *pool = pool_of(call);
    if (pool)
        pool_reset(pool);
}

void describe_destroy_pool(Call *call) {
    if (pool_handle(call))
        describe_pool(call);
}

static void destroy_if_named(Pool *pool, Call *call) {
    if (!call->destroyed_pool && pool->entry.handle == pool_handle(call) && pool_destroy(pool))
        call->destroyed_pool = pool;
}

void apply_destroy_pool(Call *call) {
    Pool *pool = pool_of(call);
    call->destroyed_pool = NULL;
    if (pool)
        destroy_if_named(pool, call);
    // Drivers destroy it even if it is another device's.
    for (MapWalk walk = {.map = &pools}; !pool && pool_handle(call) && map_next(&walk);)
        destroy_if_named(walk.entry, call);
}

// It stays until the driver is done, so that other threads run into its mark.
void finish_destroy_pool(Call *call) {
    if (call->destroyed_pool)
        pool_remove(call->destroyed_pool);
}

void describe_allocate(Call *call) {
    const Pool *pool = pool_of(call);
    uint64_t added = allocate_info(call).commandBufferCount;
    bool is_over = pool && pool->buffer_count + added > pool->cached.state.allowance;
    lookup_add_pool(&call->lookup, pool, is_over ? KEY_FLAG_OVER_BUDGET : 0);
}

void apply_allocate(Call *call) {
    WireSpan made = ARGUMENTS(call, VkAllocateCommandBuffers)->pCommandBuffers;
    bool is_secondary = allocate_info(call).level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;
    Pool *pool = pool_of(call);
    for (uint32_t i = 0; i < made.count; i++)
        buffer_add(call->device, pool && pool->live_count ? pool : NULL,
                   ITEMS(call, made, uint64_t)[i], is_secondary, call->lookup.created);
}

void describe_free(Call *call) {
    WireSpan freed = ARGUMENTS(call, VkFreeCommandBuffers)->pCommandBuffers;
    const Pool *pool = pool_of(call);
    lookup_add_pool(&call->lookup, pool, 0);
    for (uint32_t i = 0; pool && i < freed.count; i++) {
        uint64_t handle = ITEMS(call, freed, uint64_t)[i];
        CommandBuffer *buffer = map_peek(&buffers, 0, handle);
        if (handle)
            lookup_add_buffer(&call->lookup, buffer, pool->cached.state.id,
                              buffer && buffer->pool != pool ? KEY_FLAG_FROM_OTHER_POOL : 0);
    }
}

void apply_free(Call *call) {
    WireSpan freed = ARGUMENTS(call, VkFreeCommandBuffers)->pCommandBuffers;
    for (uint32_t i = 0; i < freed.count; i++) {
        CommandBuffer *buffer = map_peek(&buffers, 0, ITEMS(call, freed, uint64_t)[i]);
        if (buffer)
            buffer_remove(buffer);
    }
}
