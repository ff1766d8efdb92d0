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

// For the other roles, those two say where something is bound, which the hold does not depend on.
static bool has_detail(const WireName *name) {
    return is_use(name->role) || name->role == ROLE_ADDRESS || name->role == ROLE_QUERIES;
}

static inline uint64_t digest_of(const WireName *name) {
    uint64_t digest = object_digest(name);
    if (!has_detail(name))
        return digest;
    return digest_with(digest_with(digest, name->detail), name->slot << 8 | name->role) | 1;
}

void stage_add_uses(const Stage *stage, Names *names) {
    uint32_t kept = names->count;
    bound_add_uses(&stage->bound, names);
    for (uint32_t i = kept; i < names->count; i++) {
        if (!seen_has(&stage->seen, digest_of(&names->items[i])))
            names->items[kept++] = names->items[i];
    }
    names->count = kept;
}

void stage_take(Stage *stage, const Names *names, Origin origin) {
    bound_follow(&stage->bound, names);
    uintptr_t site = 0;
    uint32_t count = LOAD(stage->count);
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        if (name->role == ROLE_MENTIONED || !name->handle)
            continue;
        uint64_t digest = digest_of(name);
        if (seen_has(&stage->seen, digest))
            continue;
        seen_add(&stage->seen, digest);
        site = site ? site : site_find(origin.caller, NULL);
        stage->holds[count++] =
            (WireHold){name->handle, name->detail, site,           LOAD(last_order), name->type,
                       name->role,   name->slot,   origin.command, origin.thread};
        if (count == STAGED_HOLDS) {
            publish(stage, count, origin.wants_stack);
            count = 0;
        }
    }
    if (count != LOAD(stage->count))
        publish(stage, count, origin.wants_stack);
}
