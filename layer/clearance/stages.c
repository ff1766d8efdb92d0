#include "clearance/stages.h"

#include "capture/sites.h"
#include "os/os.h"

static Stage *_Atomic listed_stages;
static Stage *spare_stages;

Stage *stage_open(Holdings *holdings, Owner owner) {
    Stage *stage = spare_stages;
    if (stage)
        spare_stages = stage->next;
    else if ((stage = allocate_or_give_up(sizeof *stage)))
        memset(stage, 0, offsetof(Stage, bound));
    else
        return NULL;
    stage->holdings = holdings;
    stage->owner = owner;
    STORE(stage->count, 0);
    stage->flushed = stage->queries.count = 0;
    bound_clear(&stage->bound);
    atomic_store_explicit(&holdings->stage, stage, memory_order_release);
    return stage;
}

Stage *stage_detach(Holdings *holdings) {
    return LOAD(holdings->stage) ? atomic_exchange(&holdings->stage, NULL) : NULL;
}

void stage_close(Stage *stage) {
    if (stage->is_listed)
        stages_flush();
    seen_clear(&stage->seen);
    stage->next = spare_stages;
    spare_stages = stage;
}

static void flush(Stage *stage, bool with_stack) {
    const WireHold *holds = stage->holds + stage->flushed;
    uint32_t count = stage->count - stage->flushed;
    stage->flushed += count;
    if (!count || LOAD(stage->holdings->stage) != stage)
        return;
    holdings_add(stage->holdings, stage->owner, holds, count, with_stack);
}

// A stage's thread stores the count and then reads the flag, and this does the opposite: so either
// a hold is flushed now, or its stage is listed again.
void stages_flush(void) {
    Stage *next = LOAD(listed_stages) ? atomic_exchange(&listed_stages, NULL) : NULL;
    for (Stage *stage; (stage = next);) {
        next = stage->next;
        stage->is_listed = false;
        flush(stage, false);
    }
}

static void publish(Stage *stage, uint32_t count, bool with_stack) {
    if (with_stack || count == STAGED_HOLDS) {
        os_lock();
        STORE(stage->count, count);
        flush(stage, with_stack);
        STORE(stage->count, 0);
        stage->flushed = 0;
        os_unlock();
        return;
    }
    stage->count = count;
    if (stage->is_listed)
        return;
    STORE(stage->is_listed, true);
    Stage *first = LOAD(listed_stages);
    do
        stage->next = first;
    while (!atomic_compare_exchange_weak(&listed_stages, &first, stage));
}

static inline uint64_t digest_of(const WireName *name) {
    uint64_t digest = object_digest(name);
    if (name->role == ROLE_ADDRESS || name->role == ROLE_QUERIES || name->role == ROLE_IDLE_QUERIES)
        return digest_with(digest_with(digest, name->detail), name->slot << 8 | name->role) | 1;
    // The checker may find that such a one is not held.
    return name->role == ROLE_PUSHED ? digest_with(digest, name->role) | 1 : digest;
}

// Once something is lost, a handle may have come back as another object.
static bool take_if_new(Stage *stage, const WireName *name) {
    if (name->role == ROLE_MENTIONED || name->role == ROLE_BAD_POINTER || !name->handle)
        return false;
    uint64_t digest = digest_of(name);
    if (seen_has(&stage->seen, digest))
        return LOAD(stage->holdings->may_have_lost);
    seen_add(&stage->seen, digest);
    return true;
}

bool stage_doubts(Stage *stage, Names *names) {
    uint32_t points = names_draw_points(names);
    return (points &&
            bound_is_doubtful(&stage->bound, &stage->seen, stage->owner.device, names, points)) ||
           (stage->queries.count && queries_are_disturbed(&stage->queries, names));
}

void stage_take(Stage *stage, const Names *names, Origin origin) {
    uintptr_t site = 0;
    uint32_t count = LOAD(stage->count);
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        bool is_new = take_if_new(stage, name);
        bool is_repeat = name->role == ROLE_DRAW ? !(stage->bound.changed_points & name->detail)
                                                 : !is_new && !is_binding(name->role);
        if (is_repeat)
            continue;
        if (is_binding(name->role))
            bound_follow(&stage->bound, &stage->seen, stage->owner.device, names, name);
        // No finding points at a bind that only repeats another.
        if (!site && (is_new || name->role >= ROLE_PUSH))
            site = site_find(origin.caller, NULL);
        stage->holds[count++] =
            (WireHold){name->handle, name->detail, name->type,       name->role,     name->slot,
                       is_new,       site,         LOAD(last_order), origin.command, origin.thread};
        if (count == STAGED_HOLDS) {
            publish(stage, count, origin.wants_stack && site);
            count = 0;
        }
    }
    if (count != LOAD(stage->count))
        publish(stage, count, origin.wants_stack && site);
}
