#include "shadow/state.h"

#include "channel/channel.h"
#include "os/os.h"

#include <stdlib.h>

_Atomic uint64_t last_order;
_Atomic Tick epoch_start;
atomic_bool always_asks;

Tick tick_now(void) {
    static Tick latest;
    return ++latest;
}

void start_epoch(void) {
    STORE(epoch_start, tick_now());
}

// So that a child's commands on inherited buffers are noticed.
__attribute__((constructor)) static void start_epoch_after_forks(void) {
    os_on_fork(start_epoch);
}

void cached_set(CachedState *cached, State state) {
    cached->state = state;
    STORE(cached->command_mask, state.allowance);
    STORE(cached->since, tick_now());
}

static void *or_give_up(void *memory) {
    if (!memory && channel_is_open())
        channel_give_up("memory ran out");
    return memory;
}

void *remember_object(HandleMap *map, uint32_t owner, uint64_t handle) {
    return handle ? or_give_up(map_add(map, owner, handle)) : NULL;
}

void *allocate_or_give_up(size_t size) {
    return or_give_up(malloc(size));
}

void *zeros_or_give_up(size_t size) {
    return or_give_up(calloc(1, size));
}
