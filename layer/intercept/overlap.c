#include "intercept/overlap.h"

#include "capture/sites.h"

static uint32_t thread_of(uint64_t mark) {
    return (uint32_t)mark;
}

static Command command_of(Use use) {
    return use.call->record.header.command;
}

static uintptr_t site_of(Use use) {
    return use.call->record.header.site;
}

// Another thread's call, as far as it could be seen.
typedef struct Other {
    uint64_t mark;
    uintptr_t site;
    bool reads;
} Other;

static bool report_overlap(Use use, bool reads, Other other) {
    WireOverlap body = {
        .pool = use.pool->entry.handle,
        .buffer = BITS(use.buffer),
        .reads = reads,
        .other_reads = other.reads,
        .other_thread = thread_of(other.mark),
        .other_command = (uint32_t)((other.mark & ~MARK_WHOLE_POOL) >> 32),
    };
    Call call;
    call_start(&call, use.device, command_of(use), site_of(use), KIND_OVERLAP, &body, sizeof body);
    os_lock();
    body.other_site = other.site && site_is_programs(other.site) ? other.site : 0;
    bool allowed = call_decide(&call);
    os_unlock();
    call_finish(&call);
    return allowed;
}

// The site is stored just after the mark, and belongs to it only while the mark stays.
static Other current_user(Pool *pool, uint64_t mark) {
    uintptr_t site = pool->user_site;
    return (Other){mark, pool->user == mark ? site : 0, false};
}

static bool claim(Use use, uint64_t mark, Pool **claimed) {
    *claimed = NULL;
    if (!use.pool)
        return true;
    while (!pool_try_mark(use.pool, mark, site_of(use))) {
        uint64_t other = use.pool->user;
        if (other)
            return thread_of(other) == thread_of(mark) ||
                   report_overlap(use, false, current_user(use.pool, other));
    }
    *claimed = use.call->marked = use.pool;
    return true;
}

bool pool_claim(Use use, Pool **claimed) {
    return claim(use, mark_for(command_of(use)), claimed);
}

bool pool_claim_whole(Use use, Pool **claimed) {
    if (!claim(use, mark_for(command_of(use)) | MARK_WHOLE_POOL, claimed))
        return false;
    if (!*claimed || use.pool->readers <= 0 || thread_of(use.pool->reader) == os_thread_id())
        return true;
    return report_overlap(use, false, (Other){use.pool->reader, use.pool->reader_site, true});
}

bool pool_start_reading(Use use) {
    use.pool->reader_site = site_of(use);
    use.pool->reader = mark_for(command_of(use));
    atomic_fetch_add(&use.pool->readers, 1);
    uint64_t other = use.pool->user;
    if (!(other & MARK_WHOLE_POOL) || thread_of(other) == os_thread_id())
        return true;
    return report_overlap(use, true, current_user(use.pool, other));
}

void pool_stop_reading(Pool *pool) {
    atomic_fetch_sub(&pool->readers, 1);
}
