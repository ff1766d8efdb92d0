#include "clearance/buffers.h"

#include "os/os.h"

#include <stdlib.h>

enum {
    SEARCHED_HOLDERS = 64
};

// Both members go by Direction: the hold is in its holder's list TO_HELD, and leads to the held
// one.
typedef struct Hold {
    Link links[2];
    Buffer *leads_to[2];
} Hold;

HandleMap pools = {.entry_size = sizeof(Pool)};
HandleMap buffers = {.entry_size = sizeof(Buffer)};

static Hold *hold_at(Link *link, Direction direction) {
    return (Hold *)(link - direction);
}

static Buffer *first_of(const Link *list) {
    return list_is_empty(list) ? NULL : MEMBER_OF(list->next, Buffer, in_pool);
}

static void file_in_pool(Buffer *buffer, bool is_linked) {
    Pool *pool = buffer->pool;
    if (!pool)
        return;
    list_remove(&buffer->in_pool);
    list_add(is_linked ? &pool->linked_buffers : &pool->lone_buffers, &buffer->in_pool);
}

void pool_add(uint32_t owner, uint64_t handle, State state) {
    Pool *pool = map_peek(&pools, owner, handle);
    if (pool && pool->live_count) {
        pool->live_count++;
        pool->is_ambiguous = true;
        return;
    }
    // The driver may reuse a handle before the thread that destroyed its pool has tidied up.
    if (pool)
        map_unlist(&pools, &pool->entry);
    pool = remember_object(&pools, owner, handle);
    if (!pool)
        return;
    pool->live_count = 1;
    belief_set(&pool->belief, state);
    list_init(&pool->lone_buffers);
    list_init(&pool->linked_buffers);
}

void pool_reset(Pool *pool) {
    if (pool->is_ambiguous) {
        forget_everything();
        return;
    }
    for (Buffer *buffer; (buffer = first_of(&pool->linked_buffers));) {
        buffer_discard(buffer);
        file_in_pool(buffer, false);
    }
    STORE(pool->reset_at, moment_now());
}

bool pool_destroy(Pool *pool) {
    if (!pool->live_count)
        return false;
    pool->is_ambiguous = pool->is_ambiguous && pool->live_count > 1;
    pool_reset(pool);
    return --pool->live_count == 0;
}

void pool_remove(Pool *pool) {
    while (!list_is_empty(&pool->linked_buffers))
        buffer_remove(first_of(&pool->linked_buffers));
    while (!list_is_empty(&pool->lone_buffers))
        buffer_remove(first_of(&pool->lone_buffers));
    map_remove(&pools, &pool->entry);
}

void buffer_add(struct Device *device, Pool *pool, uint64_t handle, bool is_secondary,
                State state) {
    Buffer *buffer = map_peek(&buffers, 0, handle);
    if (buffer)
        buffer_remove(buffer);
    buffer = remember_object(&buffers, 0, handle);
    if (!buffer)
        return;
    STORE(buffer->device, device);
    STORE(buffer->pool, pool);
    STORE(buffer->is_secondary, is_secondary);
    belief_set(&buffer->belief, state);
    buffer->fresh_state = state;
    list_init(&buffer->holds[TO_HELD]);
    list_init(&buffer->holds[TO_HOLDERS]);
    if (pool) {
        list_add(&pool->lone_buffers, &buffer->in_pool);
        pool->buffer_count++;
    }
}

void buffer_remove(Buffer *buffer) {
    buffer_discard(buffer);
    holdings_finish(&buffer->holdings);
    Pool *pool = buffer->pool;
    if (pool) {
        list_remove(&buffer->in_pool);
        pool->buffer_count--;
    }
    map_remove(&buffers, &buffer->entry);
}

State buffer_state(const Buffer *buffer) {
    const Pool *pool = buffer->pool;
    if (pool && !pool->live_count)
        return (State){0};
    if (pool && pool->reset_at > buffer->belief.since)
        return is_remembered(pool->reset_at) ? buffer->fresh_state : (State){0};
    return is_remembered(buffer->belief.since) ? buffer->belief.state : (State){0};
}

Buffer *buffer_reach(Buffer *start, Direction direction) {
    if (list_is_empty(&start->holds[direction]))
        return NULL;
    Moment search = start->reached_at[direction] = moment_now();
    start->next_reached[direction] = NULL;
    for (Buffer *from = start, *last = start; from; from = from->next_reached[direction]) {
        const Link *holds = &from->holds[direction];
        for (Link *link = holds->next; link != holds; link = link->next) {
            Buffer *found = hold_at(link, direction)->leads_to[direction];
            if (found->reached_at[direction] == search)
                continue;
            found->reached_at[direction] = search;
            found->next_reached[direction] = NULL;
            last = last->next_reached[direction] = found;
        }
    }
    return start->next_reached[direction];
}

// The outcome is unknown if a mistake made the hold, which may be none to the checker, or if the
// holder is recording, which it may go on with until a one-time secondary has finished.
static void invalidate_holder(Buffer *holder, bool *is_certain) {
    *is_certain &= is_remembered(holder->holding_since) && !holder->belief.state.allowance;
    uint32_t id = *is_certain ? holder->fresh_state.invalid_id : 0;
    belief_set(&holder->belief, (State){.id = id, .invalid_id = id});
    holder->holds_spoilt = true;
}

static void invalidate_holders(Buffer *held) {
    bool is_certain = true;
    for (Buffer *holder = buffer_reach(held, TO_HOLDERS); holder;
         holder = holder->next_reached[TO_HOLDERS])
        invalidate_holder(holder, &is_certain);
}

void buffer_spoil(Buffer *buffer, Edge *edge) {
    bool is_spoilt = buffer->holdings.parked;
    buffer_tell_holds(buffer);
    holdings_park(&buffer->holdings, edge);
    if (is_spoilt)
        return;
    STORE(buffer->holdings.may_have_lost, true);
    State state = buffer_state(buffer);
    // Only the checker knows whether one that is recording may go on.
    uint32_t id = state.id && !state.allowance ? buffer->fresh_state.invalid_id : 0;
    belief_set(&buffer->belief, (State){.id = id, .invalid_id = id});
    invalidate_holders(buffer);
}

void buffer_correct(Buffer *buffer, State state) {
    belief_set(&buffer->belief, state);
    holdings_unpark(&buffer->holdings);
    for (Buffer *held = buffer->holds_spoilt ? buffer_reach(buffer, TO_HELD) : NULL; held;
         held = held->next_reached[TO_HELD])
        holdings_unpark(&held->holdings);
    buffer->holds_spoilt = false;
}

static Owner owner_of(const Buffer *buffer) {
    return (Owner){buffer->entry.handle, buffer->pool->entry.owner};
}

Stage *buffer_stage(Buffer *buffer) {
    // Another thread may have freed it, in a race that has been reported.
    if (buffer->holdings.stage || !buffer->pool || !buffer->entry.handle)
        return buffer->holdings.stage;
    file_in_pool(buffer, true);
    return stage_open(&buffer->holdings, owner_of(buffer));
}

void buffer_tell_holds(Buffer *buffer) {
    bool is_used_up = is_remembered(buffer->spent_at) && horizon_is_passed(&buffer->horizon);
    if (buffer->holdings.untold_count && !is_used_up)
        holdings_tell(&buffer->holdings, owner_of(buffer));
}

void buffer_take_names(Buffer *buffer, const Names *names, Origin origin) {
    Stage *stage = buffer->holdings.stage;
    if (!stage && names->count) {
        os_lock();
        stage = buffer_stage(buffer);
        os_unlock();
    }
    if (stage)
        stage_take(stage, names, origin);
}

// In a race for the pool another thread may be using the stage, which is then never reused.
void buffer_close_stage(Buffer *buffer) {
    Stage *stage = stage_detach(&buffer->holdings);
    uint64_t user = stage ? buffer->pool->user.who : 0;
    if (stage && (!user || (uint32_t)user == os_thread_id()))
        stage_close(stage);
}

void buffer_discard(Buffer *buffer) {
    buffer_close_stage(buffer);
    holdings_clear(&buffer->holdings);
    buffer->spent_at = 0;
    invalidate_holders(buffer);
    for (Direction direction = TO_HELD; direction <= TO_HOLDERS; direction++) {
        Link *holds = &buffer->holds[direction];
        for (Link *link = holds->next, *next; link != holds; link = next) {
            next = link->next;
            Hold *hold = hold_at(link, direction);
            list_remove(&hold->links[!direction]);
            free(hold);
        }
        list_init(holds);
    }
}

bool buffer_may_hold(const Buffer *holder, const Buffer *held) {
    const Link *holds = &held->holds[TO_HOLDERS];
    int searched = 0;
    for (Link *link = holds->next; link != holds; link = link->next) {
        if (hold_at(link, TO_HOLDERS)->leads_to[TO_HOLDERS] == holder ||
            ++searched == SEARCHED_HOLDERS)
            return true;
    }
    return false;
}

// A secondary that cannot be shared leaves the primaries that had it before.
static void displace_holders(const Buffer *newcomer, Buffer *held, State state) {
    const Link *holds = &held->holds[TO_HOLDERS];
    for (Link *link = holds->next, *next; link != holds; link = next) {
        next = link->next;
        Hold *hold = hold_at(link, TO_HOLDERS);
        Buffer *holder = hold->leads_to[TO_HOLDERS];
        if (holder->is_secondary)
            return;
        if (holder == newcomer)
            continue;
        invalidate_holder(holder, &(bool){state.id != 0});
        if (state.traits & TRAIT_EXCLUSIVE) {
            list_remove(&hold->links[TO_HELD]);
            list_remove(link);
            free(hold);
        }
    }
}

void buffer_hold(Buffer *holder, Buffer *held) {
    State state = buffer_state(held);
    if (!(state.traits & TRAIT_SHAREABLE))
        displace_holders(holder, held, state);
    Hold *hold = allocate_or_give_up(sizeof *hold);
    if (!hold)
        return;
    if (list_is_empty(&holder->holds[TO_HELD]))
        holder->holding_since = moment_now();
    *hold = (Hold){.leads_to = {[TO_HELD] = held, [TO_HOLDERS] = holder}};
    list_add(&holder->holds[TO_HELD], &hold->links[TO_HELD]);
    // Primaries first, for displace_holders.
    Link *holders = &held->holds[TO_HOLDERS];
    list_add(holder->is_secondary ? holders->previous : holders, &hold->links[TO_HOLDERS]);
    file_in_pool(holder, true);
    file_in_pool(held, true);
}

// Returns whether this submission uses it up.
static bool make_pending(Buffer *buffer, Point point) {
    horizon_extend(&buffer->horizon, point);
    holdings_unpark(&buffer->holdings);
    Pool *pool = buffer->pool;
    if (pool)
        horizon_extend(&pool->horizon, point);
    State state = buffer_state(buffer);
    bool is_spent = state.id && state.id == state.invalid_id;
    buffer->spent_at = is_spent ? moment_now() : 0;
    return is_spent;
}

void buffer_submit(Buffer *buffer, Point point) {
    make_pending(buffer, point);
    for (Buffer *held = buffer_reach(buffer, TO_HELD); held; held = held->next_reached[TO_HELD]) {
        if (make_pending(held, point))
            invalidate_holders(held);
    }
}
