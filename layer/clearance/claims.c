#include "clearance/claims.h"

static _Thread_local Mark *own_queue_mark;

static bool is_own(uint64_t who) {
    return (uint32_t)who == os_thread_id();
}

// The site is stored just after the mark, and belongs to it only while the mark stays.
static Rival rival_at(Mark *mark, uint64_t who, bool reads) {
    uintptr_t site = mark->site;
    if (!who || is_own(who) || os_other_threads_are_gone())
        return (Rival){0};
    return (Rival){(uint32_t)who, (Command)((who & ~(WHOLE_POOL | WITH_STACK)) >> 32),
                   mark->who == who ? site : 0, reads, (who & WITH_STACK) != 0};
}

// Returns who was there first, or 0. Calls do not nest, so a mark of this thread's own was left by
// a longjmp, and is taken over.
static uint64_t take(Mark *mark, const Claims *claims) {
    while (!mark_try(mark, claims->who, claims->site)) {
        uint64_t other = mark->who;
        if (is_own(other))
            mark_remove(mark);
        else if (other)
            return other;
    }
    return 0;
}

Rival claims_use(Claims *claims, Pool *pool, bool whole) {
    if (!pool || pool->is_ambiguous)
        return (Rival){0};
    claims->who |= whole ? WHOLE_POOL : 0;
    uint64_t other = take(&pool->user, claims);
    if (other)
        return rival_at(&pool->user, other, false);
    claims->used = pool;
    return whole ? rival_at(&pool->reader, pool->reader.who, true) : (Rival){0};
}

Rival claims_read(Claims *claims, Pool *pool) {
    if (!pool || pool == claims->used || pool->is_ambiguous)
        return (Rival){0};
    for (uint32_t i = 0; i < claims->read_count; i++) {
        if (claims->read[i] == pool)
            return (Rival){0};
    }
    // Of several readers only the first leaves a mark.
    if (claims->read_count < POOLS_READ_PER_CALL && !take(&pool->reader, claims))
        claims->read[claims->read_count++] = pool;
    uint64_t user = pool->user.who;
    return user & WHOLE_POOL ? rival_at(&pool->user, user, false) : (Rival){0};
}

static void remove_if_own(Mark *mark) {
    if (mark && is_own(mark->who))
        mark_remove(mark);
}

Rival claims_use_queues(Claims *claims, Mark *mark) {
    remove_if_own(own_queue_mark);
    uint64_t other = take(mark, claims);
    if (!other)
        own_queue_mark = claims->on_queues = mark;
    return rival_at(mark, other, false);
}

Rival claims_look_at(Mark *mark) {
    return rival_at(mark, mark->who, false);
}

void claims_release(const Claims *claims) {
    if (claims->on_queues)
        mark_remove(claims->on_queues);
    pool_release(claims->used);
    for (uint32_t i = 0; i < claims->read_count; i++)
        mark_remove(&claims->read[i]->reader);
}

void claims_retake(Claims *claims) {
    if (claims->on_queues && take(claims->on_queues, claims))
        claims->on_queues = NULL;
    own_queue_mark = claims->on_queues;
    if (claims->used && (!claims->used->live_count || take(&claims->used->user, claims)))
        claims->used = NULL;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < claims->read_count; i++) {
        if (claims->read[i]->live_count && !take(&claims->read[i]->reader, claims))
            claims->read[kept++] = claims->read[i];
    }
    claims->read_count = kept;
}

static void remove_own_marks(void *entry, void *unused) {
    (void)unused;
    Pool *pool = entry;
    remove_if_own(&pool->user);
    remove_if_own(&pool->reader);
}

void claims_abandon(void) {
    remove_if_own(own_queue_mark);
    os_lock();
    map_each(&pools, remove_own_marks, NULL);
    os_unlock();
}
