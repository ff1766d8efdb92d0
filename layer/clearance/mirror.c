#include "clearance/mirror.h"

#include "channel/channel.h"
#include "os/os.h"

#define STORE(member, value) atomic_store_explicit(&(member), value, memory_order_relaxed)

HandleMap queues = {.entry_size = sizeof(Queue)};
HandleMap pools = {.entry_size = sizeof(Pool)};
HandleMap buffers = {.entry_size = sizeof(Buffer)};
HandleMap fences = {.entry_size = sizeof(Fence)};

static void *add(HandleMap *map, uint32_t owner, uint64_t handle) {
    void *entry = map_add(map, owner, handle);
    if (!entry && channel_is_open())
        channel_give_up("memory ran out");
    return entry;
}

void horizon_extend(Horizon *horizon, Queue *queue, uint64_t call) {
    for (int i = 0; i < HORIZON_QUEUES; i++) {
        const Queue *held = horizon->last[i].queue;
        if (!held || held == queue || held->proven >= horizon->last[i].call) {
            horizon->last[i].queue = queue;
            horizon->last[i].call = call;
            return;
        }
    }
    horizon->overflowed = true;
}

bool horizon_passed(const Horizon *horizon) {
    for (int i = 0; i < HORIZON_QUEUES; i++) {
        if (horizon->last[i].queue && horizon->last[i].queue->proven < horizon->last[i].call)
            return false;
    }
    return !horizon->overflowed;
}

Queue *queue_add(Device *device, VkQueue handle) {
    Queue *queue = add(&queues, 0, BITS(handle));
    if (queue) {
        queue->device = device;
        queue->state = 0;
        queue->proven = 0;
    }
    return queue;
}

void queue_prove(Queue *queue, uint64_t call) {
    if (call > queue->proven)
        queue->proven = call;
}

Pool *pool_add(const Device *device, VkCommandPool handle, State state) {
    // The driver may reuse a handle before the thread that destroyed its pool has tidied up.
    Pool *old = map_peek(&pools, device->id, BITS(handle));
    if (old && old->dying)
        map_unlist(&pools, &old->entry);
    else if (old)
        pool_remove(old);
    Pool *pool = add(&pools, device->id, BITS(handle));
    if (pool) {
        pool->state = state;
        pool->dying = false;
        STORE(pool->readers, 0);
        pool->horizon = (Horizon){0};
    }
    return pool;
}

void pool_remove(Pool *pool) {
    while (pool->buffers)
        buffer_remove(pool->buffers);
    map_remove(&pools, &pool->entry);
}

void pool_start_epoch(Pool *pool) {
    STORE(pool->epoch, pool->epoch + 1);
}

static void withdraw_permits(void *pool, void *context) {
    (void)context;
    pool_start_epoch(pool);
}

static void withdraw_all_permits(void) {
    map_each(&pools, withdraw_permits, NULL);
}

// So that a child's commands on inherited buffers are noticed.
__attribute__((constructor)) static void watch_forks(void) {
    os_on_fork(withdraw_all_permits);
}

void buffer_add(Device *device, Pool *pool, VkCommandBuffer handle, bool secondary, State state) {
    Buffer *old = map_peek(&buffers, 0, BITS(handle));
    if (old)
        buffer_remove(old);
    Buffer *buffer = add(&buffers, 0, BITS(handle));
    if (!buffer)
        return;
    STORE(buffer->device, device);
    STORE(buffer->pool, pool);
    STORE(buffer->secondary, secondary);
    STORE(buffer->command_count, 0);
    buffer_set_state(buffer, state);
    buffer->fresh_state = state;
    buffer->horizon = (Horizon){0};
    buffer->previous = buffer->next = NULL;
    if (!pool)
        return;
    buffer->next = pool->buffers;
    if (pool->buffers)
        pool->buffers->previous = buffer;
    pool->buffers = buffer;
    pool->buffer_count++;
}

void buffer_remove(Buffer *buffer) {
    Pool *pool = buffer->pool;
    if (pool) {
        *(buffer->previous ? &buffer->previous->next : &pool->buffers) = buffer->next;
        if (buffer->next)
            buffer->next->previous = buffer->previous;
        pool->buffer_count--;
    }
    map_remove(&buffers, &buffer->entry);
}

uint64_t buffer_new_listing(void) {
    static uint64_t listings;
    return ++listings;
}

State buffer_state(const Buffer *buffer) {
    const Pool *pool = buffer->pool;
    if (!pool || buffer->epoch == pool->epoch)
        return buffer->state;
    return pool->dying ? 0 : buffer->fresh_state;
}

void buffer_set_state(Buffer *buffer, State state) {
    const Pool *pool = buffer->pool;
    STORE(buffer->state, state);
    STORE(buffer->epoch, pool ? pool->epoch : 0);
}

static void fence_restart(Fence *fence, State state) {
    fence->state = state;
    fence->horizon = (Horizon){0};
}

void fence_add(const Device *device, VkFence handle, State state) {
    Fence *fence = map_peek(&fences, device->id, BITS(handle));
    if (!fence)
        fence = add(&fences, device->id, BITS(handle));
    if (fence) {
        fence_restart(fence, state);
        fence->reset_at = 0;
    }
}

void fence_forget(const Device *device, VkFence handle) {
    Fence *fence = map_peek(&fences, device->id, BITS(handle));
    if (fence)
        fence_restart(fence, 0);
}

static void remove_queue_of(void *entry, void *device) {
    if (((Queue *)entry)->device == device)
        map_remove(&queues, entry);
}

static void remove_buffer_of(void *entry, void *device) {
    if (((Buffer *)entry)->device == device)
        buffer_remove(entry);
}

static void remove_pool_of(void *entry, void *device) {
    if (((Entry *)entry)->owner == ((Device *)device)->id)
        pool_remove(entry);
}

static void remove_fence_of(void *entry, void *device) {
    if (((Entry *)entry)->owner == ((Device *)device)->id)
        map_remove(&fences, entry);
}

void mirror_remove_device(Device *device) {
    map_each(&buffers, remove_buffer_of, device);
    map_each(&pools, remove_pool_of, device);
    map_each(&fences, remove_fence_of, device);
    map_each(&queues, remove_queue_of, device);
    map_remove(&devices, &device->entry);
}

static void forget_buffer(void *entry, void *unused) {
    (void)unused;
    buffer_set_state(entry, 0);
}

static void forget_pool(void *entry, void *unused) {
    (void)unused;
    ((Pool *)entry)->state = 0;
}

static void forget_fence(void *entry, void *unused) {
    (void)unused;
    fence_restart(entry, 0);
}

// Returns the object's horizon, if it has one.
static Horizon *correct_state(const WireCorrection *correction) {
    State state = state_from_wire(correction->state);
    if (correction->type == VK_OBJECT_TYPE_COMMAND_BUFFER) {
        Buffer *buffer = map_peek(&buffers, 0, correction->handle);
        if (buffer)
            buffer_set_state(buffer, state);
        return buffer ? &buffer->horizon : NULL;
    }
    if (correction->type == VK_OBJECT_TYPE_COMMAND_POOL) {
        Pool *pool = map_peek(&pools, correction->owner, correction->handle);
        if (pool)
            pool->state = state;
        return pool ? &pool->horizon : NULL;
    }
    if (correction->type == VK_OBJECT_TYPE_FENCE) {
        Fence *fence = map_peek(&fences, correction->owner, correction->handle);
        if (fence)
            fence->state = state;
        return fence ? &fence->horizon : NULL;
    }
    Queue *queue = map_peek(&queues, 0, correction->handle);
    if (queue) {
        queue->state = state;
        queue_prove(queue, (uint64_t)correction->proven);
    }
    return NULL;
}

void mirror_correct(const WireReply *reply) {
    if (reply->flags & REPLY_FLAG_FORGET_STATES) {
        map_each(&buffers, forget_buffer, NULL);
        map_each(&pools, forget_pool, NULL);
        map_each(&fences, forget_fence, NULL);
    }
    const WireCorrection *corrections = reply_data(reply, reply->corrections);
    for (uint32_t i = 0; i < reply->corrections.count; i++) {
        Horizon *horizon = correct_state(&corrections[i]);
        if (horizon && corrections[i].idle)
            *horizon = (Horizon){0};
    }
}
