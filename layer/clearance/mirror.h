// The little that the shim remembers of queues, pools, buffers and fences, so that it can look
// calls up in the clearance table. It may know less than the checker's model, but never more. Every
// function needs the lock, unless it says otherwise.
#pragma once

#include "dispatch/dispatch.h"

// Made by the checker, and opaque here. The low half is an id, where 0 means "always ask". The high
// half is a buffer's permit word, or the number of live buffers that a pool may reach unasked.
typedef uint64_t State;

static inline uint32_t state_id(State state) {
    return (uint32_t)state;
}

static inline uint32_t state_allowance(State state) {
    return (uint32_t)(state >> 32);
}

static inline State state_from_wire(WireState state) {
    return state.id | (State)state.allowance << 32;
}

typedef struct Queue {
    Entry entry;
    Device *device;
    State state;
    uint64_t proven; // Every submission up to this call number is known to have finished.
} Queue;

// The submissions that must finish before an object is idle: the last one on each queue.
enum {
    HORIZON_QUEUES = 2
};
typedef struct Horizon {
    struct {
        Queue *queue;
        uint64_t call;
    } last[HORIZON_QUEUES];
    bool overflowed;
} Horizon;

void horizon_extend(Horizon *horizon, Queue *queue, uint64_t call);
bool horizon_passed(const Horizon *horizon);

typedef struct Pool {
    Entry entry;
    // Who is using the pool right now. See overlap.c.
    _Atomic uint64_t user, user_site;
    _Atomic int32_t readers;
    // A reset starts a new epoch, which returns every buffer to its fresh state at once.
    _Atomic uint32_t epoch;
    _Atomic uint64_t reader, reader_site;

    State state;
    bool dying; // vkDestroyCommandPool is on its way down.
    uint32_t buffer_count;
    struct Buffer *buffers;
    Horizon horizon;
} Pool;

typedef struct Buffer {
    Entry entry;
    Device *_Atomic device;
    Pool *_Atomic pool; // NULL if it was allocated from a handle that is not a pool of its device.
    _Atomic State state;
    _Atomic uint32_t epoch;
    _Atomic uint32_t command_count;
    atomic_bool secondary;

    State fresh_state;
    uint64_t listed_in; // The last call to list it, to notice a second mention in the same one.
    struct Buffer *previous, *next;
    Horizon horizon;
} Buffer;

typedef struct Fence {
    Entry entry;
    State state;
    uint64_t reset_at; // A call number.
    Horizon horizon;
} Fence;

extern HandleMap queues, pools, buffers, fences;

Queue *queue_add(Device *device, VkQueue handle);
void queue_prove(Queue *queue, uint64_t call);

Pool *pool_add(const Device *device, VkCommandPool handle, State state);
// Also removes its buffers.
void pool_remove(Pool *pool);
void pool_start_epoch(Pool *pool);

void buffer_add(Device *device, Pool *pool, VkCommandBuffer handle, bool secondary, State state);
void buffer_remove(Buffer *buffer);
// A value for `listed_in` that no buffer has yet.
uint64_t buffer_new_listing(void);
State buffer_state(const Buffer *buffer);
void buffer_set_state(Buffer *buffer, State state);

void fence_add(const Device *device, VkFence handle, State state);
// For a use of the fence that the shim does not follow.
void fence_forget(const Device *device, VkFence handle);

void mirror_remove_device(Device *device);
// Takes over what the checker knows. Only right while it has read the whole log.
void mirror_correct(const WireReply *reply);
