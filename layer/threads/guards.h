// Catching two threads inside one pool or queue. A call leaves its mark on those that it uses until
// it returns. Only guards_retake needs the lock.
#pragma once

#include "os/os.h"
#include "shadow/commands/buffers.h"

enum {
    POOLS_READ_PER_CALL = 32
};

// Who makes a call: a thread id, a command, whether it affects every buffer of the pool, and
// whether it has left its stack for another thread to find.
#define WHOLE_POOL ((uint64_t)1 << 63)
#define WITH_STACK ((uint64_t)1 << 62)

static inline uint64_t who_calls(Command command) {
    return os_thread_id() | (uint64_t)command << 32;
}

typedef struct Guards {
    uint64_t who;
    uintptr_t site;
    Pool *used;
    Mark *on_queues; // One queue's, or a device's for all of them.
    uint32_t read_count;
    Pool *read[POOLS_READ_PER_CALL];
} Guards;

// Another thread's call in the same pool or queue, as far as it could be seen.
typedef struct OtherCall {
    uint32_t thread; // 0 if there is none.
    Command command;
    uintptr_t site;
    bool reads, has_stack;
} OtherCall;

// `pool` may be NULL. A guard on the whole pool also clashes with readers.
OtherCall guards_use(Guards *guards, Pool *pool, bool whole);
// For the pool of a secondary that is being executed.
OtherCall guards_read(Guards *guards, Pool *pool);
// For the mark of a queue, or of all a device's queues.
OtherCall guards_use_queues(Guards *guards, Mark *mark);
// For the other of those two. Each side leaves its own mark first, so that one sees the other.
OtherCall guards_look_at(Mark *mark);
void guards_release(const Guards *guards);
// After guards_release. What another thread has taken meanwhile is given up.
void guards_retake(Guards *guards);
// Removes every mark of this thread, whose call an exception is ending. Call without the lock.
void guards_abandon(void);

static inline bool mark_try(Mark *mark, uint64_t who, uintptr_t site) {
    uint64_t nobody = 0;
    if (!atomic_compare_exchange_strong(&mark->who, &nobody, who))
        return false;
    STORE(mark->site, site);
    return true;
}

static inline void mark_remove(Mark *mark) {
    STORE(mark->site, 0);
    atomic_store_explicit(&mark->who, 0, memory_order_release);
}

static inline void pool_release(Pool *guarded) {
    if (guarded)
        mark_remove(&guarded->user);
}
