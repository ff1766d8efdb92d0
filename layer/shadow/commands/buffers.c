#include "shadow/commands/buffers.h"

#include "os/os.h"

#include <stdlib.h>

enum {
    SEARCHED_HOLDERS = 64
};

// Both members go by Direction: the hold is in its holder's list TO_HELD, and leads to the held
// one.
typedef struct Hold {
    Link links[2];
    CommandBuffer *leads_to[2];
} Hold;

HandleMap pools = {.entry_size = sizeof(Pool)};
HandleMap buffers = {.entry_size = sizeof(CommandBuffer)};

static Hold *hold_at(Link *link, Direction direction) {
    return (Hold *)(link - direction);
}

static CommandBuffer *first_of(const Link *list) {
    return list_is_empty(list) ? NULL : MEMBER_OF(list->next, CommandBuffer, in_pool);
}

static void file_in_pool(CommandBuffer *buffer, bool is_linked) {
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
    cached_set(&pool->cached, state);
    list_init(&pool->lone_buffers);
    list_init(&pool->linked_buffers);
}

void pool_reset(Pool *pool) {
    if (pool->is_ambiguous) {
        start_epoch();
        return;
    }
    for (CommandBuffer *buffer; (buffer = first_of(&pool->linked_buffers));) {
        buffer_discard(buffer);
        file_in_pool(buffer, false);
    }
    STORE(pool->reset_at, tick_now());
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
    CommandBuffer *buffer = map_peek(&buffers, 0, handle);
    if (buffer)
        buffer_remove(buffer);
    buffer = remember_object(&buffers, 0, handle);
    if (!buffer)
        return;
    STORE(buffer->device, device);
    STORE(buffer->pool, pool);
    STORE(buffer->is_secondary, is_secondary);
    cached_set(&buffer->cached, state);
    buffer->fresh_state = state;
    list_init(&buffer->holds[TO_HELD]);
    list_init(&buffer->holds[TO_HOLDERS]);
    list_init(&buffer->parked_holders);
    if (pool) {
        list_add(&pool->lone_buffers, &buffer->in_pool);
        pool->buffer_count++;
    }
}

void buffer_remove(CommandBuffer *buffer) {
    buffer_discard(buffer);
    holdings_finish(&buffer->holdings);
    Pool *pool = buffer->pool;
    if (pool) {
        list_remove(&buffer->in_pool);
        pool->buffer_count--;
    }
    map_remove(&buffers, &buffer->entry);
}

State buffer_state(const CommandBuffer *buffer) {
    const Pool *pool = buffer->pool;
    if (pool && !pool->live_count)
        return (State){0};
    if (pool && pool->reset_at > buffer->cached.since)
        return is_in_epoch(pool->reset_at) ? buffer->fresh_state : (State){0};
    return is_in_epoch(buffer->cached.since) ? buffer->cached.state : (State){0};
}

CommandBuffer *buffer_reach(CommandBuffer *start, Direction direction) {
    if (list_is_empty(&start->holds[direction]))
        return NULL;
    Tick search = start->reached_at[direction] = tick_now();
    start->next_reached[direction] = NULL;
    for (CommandBuffer *from = start, *last = start; from; from = from->next_reached[direction]) {
        const Link *holds = &from->holds[direction];
        for (Link *link = holds->next; link != holds; link = link->next) {
            CommandBuffer *found = hold_at(link, direction)->leads_to[direction];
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
static void invalidate_holder(CommandBuffer *holder, bool *is_certain) {
    *is_certain &= is_in_epoch(holder->holding_since) && !holder->cached.state.allowance;
    uint32_t id = *is_certain ? holder->fresh_state.invalid_id : 0;
    cached_set(&holder->cached, (State){.id = id, .invalid_id = id});
    holder->holds_invalidated = true;
}

static void invalidate_holders(CommandBuffer *held) {
    bool is_certain = true;
    for (CommandBuffer *holder = buffer_reach(held, TO_HOLDERS); holder;
         holder = holder->next_reached[TO_HOLDERS])
        invalidate_holder(holder, &is_certain);
    list_move_all(&held->parked_holders, &held->holds[TO_HOLDERS]);
}

// Primaries first, for displace_holders.
static void list_among_holders(Hold *hold) {
    Link *holders = &hold->leads_to[TO_HELD]->holds[TO_HOLDERS];
    list_add(hold->leads_to[TO_HOLDERS]->is_secondary ? holders->previous : holders,
             &hold->links[TO_HOLDERS]);
}

// Lets changes to what it holds reach it again.
static void unpark(CommandBuffer *buffer) {
    holdings_unpark(&buffer->holdings);
    const Link *holds = &buffer->holds[TO_HELD];
    for (Link *link = holds->next; buffer->holds_invalidated && link != holds; link = link->next) {
        list_remove(&hold_at(link, TO_HELD)->links[TO_HOLDERS]);
        list_among_holders(hold_at(link, TO_HELD));
    }
}

void buffer_invalidate(CommandBuffer *buffer, Edge *edge) {
    bool is_invalidated = buffer->holdings.parked;
    buffer_tell_holds(buffer);
    holdings_park(&buffer->holdings, edge);
    if (is_invalidated)
        return;
    STORE(buffer->holdings.may_have_lost, true);
    State state = buffer_state(buffer);
    // Only the checker knows whether one that is recording may go on.
    uint32_t id = state.id && !state.allowance ? buffer->fresh_state.invalid_id : 0;
    cached_set(&buffer->cached, (State){.id = id, .invalid_id = id});
    invalidate_holders(buffer);
}

void buffer_correct(CommandBuffer *buffer, State state) {
    cached_set(&buffer->cached, state);
    unpark(buffer);
    for (CommandBuffer *held = buffer->holds_invalidated ? buffer_reach(buffer, TO_HELD) : NULL;
         held; held = held->next_reached[TO_HELD])
        unpark(held);
    buffer->holds_invalidated = false;
}

static Owner owner_of(const CommandBuffer *buffer) {
    return (Owner){buffer->entry.handle, buffer->pool->entry.owner};
}

Scratch *buffer_scratch(CommandBuffer *buffer) {
    // Another thread may have freed it, in a race that has been reported.
    if (buffer->holdings.scratch || !buffer->pool || !buffer->entry.handle)
        return buffer->holdings.scratch;
    file_in_pool(buffer, true);
    return scratch_open(&buffer->holdings, owner_of(buffer));
}

void buffer_tell_holds(CommandBuffer *buffer) {
    bool is_used_up = is_in_epoch(buffer->spent_at) && last_use_is_over(&buffer->last_use);
    if (buffer->holdings.untold_count && !is_used_up)
        holdings_tell(&buffer->holdings, owner_of(buffer));
}

void buffer_take_names(CommandBuffer *buffer, Names *names, Origin origin) {
    Scratch *scratch = buffer->holdings.scratch;
    if (!scratch && names->count) {
        os_lock();
        scratch = buffer_scratch(buffer);
        os_unlock();
    }
    if (scratch)
        scratch_take(scratch, names, origin);
}

// In a race for the pool another thread may be using the scratch list, which is then never reused.
void buffer_close_scratch(CommandBuffer *buffer) {
    Scratch *scratch = scratch_detach(&buffer->holdings);
    uint64_t user = scratch ? buffer->pool->user.who : 0;
    if (scratch && (!user || (uint32_t)user == os_thread_id()))
        scratch_close(scratch);
}

void buffer_discard(CommandBuffer *buffer) {
    buffer_close_scratch(buffer);
    holdings_clear(&buffer->holdings);
    buffer->spent_at = 0;
    invalidate_holders(buffer);
    list_move_all(&buffer->holds[TO_HOLDERS], &buffer->parked_holders);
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

bool buffer_may_hold(const CommandBuffer *holder, const CommandBuffer *held) {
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
static void displace_holders(const CommandBuffer *newcomer, CommandBuffer *held, State state) {
    const Link *holds = &held->holds[TO_HOLDERS];
    for (Link *link = holds->next, *next; link != holds; link = next) {
        next = link->next;
        Hold *hold = hold_at(link, TO_HOLDERS);
        CommandBuffer *holder = hold->leads_to[TO_HOLDERS];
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

void buffer_hold(CommandBuffer *holder, CommandBuffer *held) {
    Hold *hold = allocate_or_give_up(sizeof *hold);
    if (!hold)
        return;
    if (list_is_empty(&holder->holds[TO_HELD]))
        holder->holding_since = tick_now();
    *hold = (Hold){.leads_to = {[TO_HELD] = held, [TO_HOLDERS] = holder}};
    list_add(&holder->holds[TO_HELD], &hold->links[TO_HELD]);
    list_among_holders(hold);
    file_in_pool(holder, true);
    file_in_pool(held, true);
    State state = buffer_state(held);
    if (!(state.traits & TRAIT_SHAREABLE))
        displace_holders(holder, held, state);
}

// Returns whether this submission uses it up.
static bool make_pending(CommandBuffer *buffer, Point point) {
    last_use_extend(&buffer->last_use, point);
    holdings_unpark(&buffer->holdings);
    Pool *pool = buffer->pool;
    if (pool)
        last_use_extend(&pool->last_use, point);
    State state = buffer_state(buffer);
    bool is_spent = state.id && state.id == state.invalid_id;
    buffer->spent_at = is_spent ? tick_now() : 0;
    return is_spent;
}

void buffer_submit(CommandBuffer *buffer, Point point) {
    make_pending(buffer, point);
    for (CommandBuffer *held = buffer_reach(buffer, TO_HELD); held;
         held = held->next_reached[TO_HELD]) {
        if (make_pending(held, point))
            invalidate_holders(held);
    }
}
