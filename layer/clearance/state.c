#include "clearance/state.h"

#include "channel/channel.h"
#include "os/os.h"

#include <stdlib.h>

_Atomic uint64_t last_order;
_Atomic Moment forgotten_at;

Moment moment_now(void) {
    static Moment latest;
    return ++latest;
}

void forget_everything(void) {
    STORE(forgotten_at, moment_now());
}

// So that a child's commands on inherited buffers are noticed.
__attribute__((constructor)) static void forget_after_forks(void) {
    os_on_fork(forget_everything);
}

void belief_set(Belief *belief, State state) {
    belief->state = state;
    STORE(belief->permit, state.allowance);
    STORE(belief->since, moment_now());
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
