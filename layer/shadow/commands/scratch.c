#include "shadow/commands/scratch.h"

#include "capture/sites.h"
#include "os/os.h"

static Scratch *_Atomic to_flush;
static Scratch *spares;

Scratch *scratch_open(Holdings *holdings, Owner owner) {
    Scratch *scratch = spares;
    if (scratch)
        spares = scratch->next;
    else if ((scratch = allocate_or_give_up(sizeof *scratch)))
        memset(scratch, 0, offsetof(Scratch, bound));
    else
        return NULL;
    scratch->holdings = holdings;
    scratch->owner = owner;
    STORE(scratch->count, 0);
    scratch->flushed = scratch->queries.count = 0;
    bound_clear(&scratch->bound);
    atomic_store_explicit(&holdings->scratch, scratch, memory_order_release);
    return scratch;
}

Scratch *scratch_detach(Holdings *holdings) {
    return LOAD(holdings->scratch) ? atomic_exchange(&holdings->scratch, NULL) : NULL;
}

void scratch_close(Scratch *scratch) {
    if (scratch->is_listed)
        scratch_flush_all();
    seen_clear(&scratch->seen);
    scratch->next = spares;
    spares = scratch;
}

static void flush(Scratch *scratch, bool with_stack) {
    const WireHold *holds = scratch->holds + scratch->flushed;
    uint32_t count = scratch->count - scratch->flushed;
    scratch->flushed += count;
    if (!count || LOAD(scratch->holdings->scratch) != scratch)
        return;
    holdings_add(scratch->holdings, scratch->owner, holds, count, with_stack);
}

// A scratch list's thread stores the count and then reads the flag, and this does the opposite: so
// either a hold is flushed now, or its scratch list is listed again.
void scratch_flush_all(void) {
    Scratch *next = LOAD(to_flush) ? atomic_exchange(&to_flush, NULL) : NULL;
    for (Scratch *scratch; (scratch = next);) {
        next = scratch->next;
        scratch->is_listed = false;
        flush(scratch, false);
    }
}

static void publish(Scratch *scratch, uint32_t count, bool with_stack) {
    if (with_stack || count == SCRATCH_HOLDS) {
        os_lock();
        STORE(scratch->count, count);
        flush(scratch, with_stack);
        STORE(scratch->count, 0);
        scratch->flushed = 0;
        os_unlock();
        return;
    }
    scratch->count = count;
    if (scratch->is_listed)
        return;
    STORE(scratch->is_listed, true);
    Scratch *first = LOAD(to_flush);
    do
        scratch->next = first;
    while (!atomic_compare_exchange_weak(&to_flush, &first, scratch));
}

static inline uint64_t digest_of(const WireName *name) {
    uint64_t digest = object_digest(name);
    if (name->role == ROLE_ADDRESS || name->role == ROLE_QUERIES || name->role == ROLE_IDLE_QUERIES)
        return digest_with(digest_with(digest, name->detail), name->slot << 8 | name->role) | 1;
    // The checker may find that such a one is not held.
    return name->role == ROLE_PUSHED ? digest_with(digest, name->role) | 1 : digest;
}

// Once something is lost, a handle may have come back as another object.
static bool take_if_new(Scratch *scratch, const WireName *name) {
    if (name->role == ROLE_MENTIONED || name->role == ROLE_BAD_POINTER || !name->handle)
        return false;
    uint64_t digest = digest_of(name);
    if (seen_has(&scratch->seen, digest))
        return LOAD(scratch->holdings->may_have_lost) || LOAD(always_asks);
    seen_add(&scratch->seen, digest);
    return true;
}

// Whether the checker needs it however often it has come before.
static bool counts_each_time(const Scratch *scratch, const WireName *name) {
    if (name->role == ROLE_DRAW)
        return (scratch->bound.changed_points & name->detail) || LOAD(always_asks);
    return is_binding(name->role);
}

bool scratch_doubts(Scratch *scratch, Names *names) {
    return (names_draw_points(names) &&
            bound_is_doubtful(&scratch->bound, &scratch->seen, scratch->owner.device, names)) ||
           (scratch->queries.count && queries_are_disturbed(&scratch->queries, names));
}

void scratch_take(Scratch *scratch, Names *names, Origin origin) {
    uintptr_t site = 0;
    uint32_t count = LOAD(scratch->count);
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        bool is_new = take_if_new(scratch, name);
        if (!is_new && !counts_each_time(scratch, name))
            continue;
        if (is_binding(name->role))
            bound_follow(&scratch->bound, &scratch->seen, scratch->owner.device, names, name);
        // No finding points at a bind that only repeats another.
        if (!site && (is_new || name->role >= ROLE_PUSH))
            site = site_find(origin.caller, NULL);
        scratch->holds[count++] =
            (WireHold){name->handle, name->detail, name->type,       name->role,     name->slot,
                       is_new,       site,         LOAD(last_order), origin.command, origin.thread};
        if (count == SCRATCH_HOLDS) {
            publish(scratch, count, origin.wants_stack && site);
            count = 0;
        }
    }
    if (count != LOAD(scratch->count))
        publish(scratch, count, origin.wants_stack && site);
}
