#include "threads/guards.h"

static _Thread_local Mark *own_queue_mark;

static bool is_own(uint64_t who) {
    return (uint32_t)who == os_thread_id();
}

// The site is stored just after the mark, and belongs to it only while the mark stays.
static OtherCall other_call_at(Mark *mark, uint64_t who, bool reads) {
    uintptr_t site = mark->site;
    if (!who || is_own(who) || os_other_threads_are_gone())
        return (OtherCall){0};
    return (OtherCall){(uint32_t)who, (Command)((who & ~(WHOLE_POOL | WITH_STACK)) >> 32),
                       mark->who == who ? site : 0, reads, (who & WITH_STACK) != 0};
}

// Returns who was there first, or 0. Calls do not nest, so a mark of this thread's own was left by
// a longjmp, and is taken over.
static uint64_t take(Mark *mark, const Guards *guards) {
    while (!mark_try(mark, guards->who, guards->site)) {
        uint64_t other = mark->who;
        if (is_own(other))
            mark_remove(mark);
        else if (other)
            return other;
    }
    return 0;
}

OtherCall guards_use(Guards *guards, Pool *pool, bool whole) {
    if (!pool || pool->is_ambiguous)
        return (OtherCall){0};
    guards->who |= whole ? WHOLE_POOL : 0;
    uint64_t other = take(&pool->user, guards);
    if (other)
        return other_call_at(&pool->user, other, false);
    guards->used = pool;
    return whole ? other_call_at(&pool->reader, pool->reader.who, true) : (OtherCall){0};
}

OtherCall guards_read(Guards *guards, Pool *pool) {
    if (!pool || pool == guards->used || pool->is_ambiguous)
        return (OtherCall){0};
    for (uint32_t i = 0; i < guards->read_count; i++) {
        if (guards->read[i] == pool)
            return (OtherCall){0};
    }
    // Of several readers only the first leaves a mark.
    if (guards->read_count < POOLS_READ_PER_CALL && !take(&pool->reader, guards))
        guards->read[guards->read_count++] = pool;
    uint64_t user = pool->user.who;
    return user & WHOLE_POOL ? other_call_at(&pool->user, user, false) : (OtherCall){0};
}

static void remove_if_own(Mark *mark) {
    if (mark && is_own(mark->who))
        mark_remove(mark);
}

OtherCall guards_use_queues(Guards *guards, Mark *mark) {
    remove_if_own(own_queue_mark);
    uint64_t other = take(mark, guards);
    if (!other)
        own_queue_mark = guards->on_queues = mark;
    return other_call_at(mark, other, false);
}

OtherCall guards_look_at(Mark *mark) {
    return other_call_at(mark, mark->who, false);
}

void guards_release(const Guards *guards) {
    if (guards->on_queues)
        mark_remove(guards->on_queues);
    pool_release(guards->used);
    for (uint32_t i = 0; i < guards->read_count; i++)
        mark_remove(&guards->read[i]->reader);
}

void guards_retake(Guards *guards) {
    if (guards->on_queues && take(guards->on_queues, guards))
        guards->on_queues = NULL;
    own_queue_mark = guards->on_queues;
    if (guards->used && (!guards->used->live_count || take(&guards->used->user, guards)))
        guards->used = NULL;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < guards->read_count; i++) {
        if (guards->read[i]->live_count && !take(&guards->read[i]->reader, guards))
            guards->read[kept++] = guards->read[i];
    }
    guards->read_count = kept;
}

void guards_abandon(void) {
    remove_if_own(own_queue_mark);
    os_lock();
    for (MapWalk walk = {.map = &pools}; map_next(&walk);) {
        remove_if_own(&((Pool *)walk.entry)->user);
        remove_if_own(&((Pool *)walk.entry)->reader);
    }
    os_unlock();
}
