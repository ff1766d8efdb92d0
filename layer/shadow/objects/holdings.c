#include "shadow/objects/holdings.h"

#include "capture/sites.h"
#include "channel/channel.h"
#include "shadow/objects/addresses.h"

#include <stdlib.h>
#include <string.h>

enum {
    HOLDS_PER_RECORD = 512,
    MOST_UNTOLD = 1 << 16
};

static bool tells_all;

void holdings_tell_all_from_now(void) {
    tells_all = true;
}

static void tell(Owner owner, const WireHold *holds, uint32_t count, bool with_stack) {
    WireHolds body = {.command_buffer = owner.buffer};
    Record record;
    record_init(&record, KIND_HOLDS, &body, sizeof body);
    record.header.owner = owner.device;
    body.holds = payload_add(&record.payload, holds, count, sizeof *holds);
    if (with_stack)
        record.header.frames = site_add_stack(&record.payload);
    channel_tell(&record);
    payload_finish(&record.payload);
}

void holdings_tell(Holdings *holdings, Owner owner) {
    for (uint32_t done = 0; done < holdings->untold_count; done += HOLDS_PER_RECORD) {
        uint32_t left = holdings->untold_count - done;
        tell(owner, holdings->untold + done, left < HOLDS_PER_RECORD ? left : HOLDS_PER_RECORD,
             false);
    }
    holdings->untold_count = 0;
}

static bool make_room(Holdings *holdings, uint32_t count) {
    uint32_t needed = holdings->untold_count + count;
    if (needed <= holdings->capacity)
        return true;
    uint32_t capacity = needed + holdings->capacity;
    WireHold *larger =
        needed <= MOST_UNTOLD ? realloc(holdings->untold, capacity * sizeof *larger) : NULL;
    if (larger) {
        holdings->untold = larger;
        holdings->capacity = capacity;
    }
    return larger != NULL;
}

static void hold_object(Object *object, void *context) {
    Holdings *holdings = context;
    if (object)
        edges_add(&holdings->edges, HOLDER_RECORDING, holdings, object);
    if (!object || LOAD(object->is_broken))
        STORE(holdings->may_have_lost, true);
}

void holdings_add(Holdings *holdings, Owner owner, const WireHold *holds, uint32_t count,
                  bool with_stack) {
    for (const WireHold *hold = holds; hold < holds + count; hold++) {
        if (hold->is_new && hold->role == ROLE_ADDRESS)
            buffers_at(owner.device, hold->handle, hold_object, holdings);
        else if (hold->is_new)
            hold_object(object_peek(owner.device, hold->type, hold->handle), holdings);
    }
    if (with_stack || tells_all || !make_room(holdings, count)) {
        holdings_tell(holdings, owner);
        tell(owner, holds, count, with_stack);
        return;
    }
    memcpy(holdings->untold + holdings->untold_count, holds, count * sizeof *holds);
    holdings->untold_count += count;
}

void holdings_park(Holdings *holdings, Edge *edge) {
    list_remove(&edge->among_holders);
    list_add(&edge->held->parked, &edge->among_holders);
    edge->is_idle = false;
    edge->next_parked = holdings->parked;
    holdings->parked = edge;
}

void holdings_unpark(Holdings *holdings) {
    for (Edge *edge; (edge = holdings->parked); holdings->parked = edge->next_parked) {
        Object *held = edge->held;
        edge_detach(edge);
        edge_attach(edge, HOLDER_RECORDING, holdings, held);
    }
}

void holdings_clear(Holdings *holdings) {
    holdings->parked = NULL;
    edges_drop(&holdings->edges);
    holdings->untold_count = 0;
    STORE(holdings->may_have_lost, false);
}

void holdings_finish(Holdings *holdings) {
    free(holdings->untold);
    holdings->untold = NULL;
    holdings->capacity = 0;
}
