// The shim's lock, and what becomes of it at a fork.
//
// It is no pthread mutex because a signal handler must know, at any instruction, whether its own
// thread holds it. So one word is both the lock and the name of its holder.
#include "os/linux/linux.h"

#include <linux/futex.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    // Added to a holder that only keeps the shim's tables still while it forks.
    FOR_FORK = 1,
    // The holder has begun to exit from a signal handler, and will never finish its call.
    ABANDONED = 2,
    FORK_PATIENCE_MILLISECONDS = 50,
    MOST_EXIT_HANDLERS = 64,
};

static _Atomic uintptr_t holder;
static _Atomic uint32_t contended;
static void (*fork_handlers[OS_FORK_HANDLERS])(void);
static int fork_handler_count;

// These notice a child before our fork handler has run, and one that runs no handlers.
static _Atomic int forks_under_way;
static pid_t process_id;
static bool *wiped_by_fork = &(bool){true};

static _Thread_local uint32_t thread_id;
// Stays set in a forked child, where another thread may have left atexit() locked.
static _Thread_local bool end_is_watched;
static pthread_key_t thread_key;
static bool has_thread_key;

// Unlike a thread id, this stays the same in a forked child.
static uintptr_t this_thread(void) {
    return (uintptr_t)pthread_self();
}

static bool take_from(uintptr_t expected) {
    return atomic_compare_exchange_strong(&holder, &expected, this_thread());
}

static bool is_unnoticed_child(void) {
    return !*wiped_by_fork || (forks_under_way > 0 && getpid() != process_id);
}

static void become_child(void) {
    *wiped_by_fork = true;
    forks_under_way = 0;
    process_id = getpid();
    thread_id = 0;
    for (int i = 0; i < fork_handler_count; i++)
        fork_handlers[i]();
    // An interrupted call keeps the lock. Any other holder was left behind in the parent.
    if (holder != this_thread())
        holder = 0;
}

// The program's fork handlers may run after ours. They may call Vulkan, or wait for a thread that
// does, so a hold for a fork gives way: to its own thread at once, and to others before long.
static void wait_for_lock(void) {
    KEEP_ERRNO;
    const struct timespec patience = {.tv_nsec = FORK_PATIENCE_MILLISECONDS * 1000000L};
    uint64_t fork_seen_at = 0;
    for (;;) {
        contended = 1;
        uintptr_t other = holder;
        if (other == this_thread() || (other == ABANDONED && take_from(other))) {
            on_lock_reentry();
            return;
        }
        uint64_t now = other & FOR_FORK ? os_milliseconds() : 0;
        if (!now || !fork_seen_at)
            fork_seen_at = now;
        bool gives_way =
            other == this_thread() + FOR_FORK || now - fork_seen_at >= FORK_PATIENCE_MILLISECONDS;
        if (other && !gives_way)
            syscall(SYS_futex, &contended, FUTEX_WAIT_PRIVATE, 1, &patience, NULL, 0);
        else if (take_from(other))
            return;
    }
}

void os_lock(void) {
    if (is_unnoticed_child())
        become_child();
    if (!take_from(0))
        wait_for_lock();
}

void os_unlock(void) {
    holder = 0;
    if (!contended)
        return;
    KEEP_ERRNO;
    contended = 0;
    syscall(SYS_futex, &contended, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

// Waiters look again after each timeout, so nobody needs waking.
static void abandon_lock(void) {
    uintptr_t self = this_thread();
    atomic_compare_exchange_strong(&holder, &self, ABANDONED);
}

static void abandon_lock_with_thread(void *unused) {
    (void)unused;
    abandon_lock();
}

static void before_fork(void) {
    if (holder != this_thread()) {
        os_lock();
        holder = this_thread() + FOR_FORK;
    }
    forks_under_way++;
}

static void after_fork_in_parent(void) {
    forks_under_way--;
    if (take_from(this_thread() + FOR_FORK))
        os_unlock();
}

static void after_fork_in_child(void) {
    if (forks_under_way > 0 || is_unnoticed_child())
        become_child();
}

__attribute__((constructor)) static void prepare_lock(void) {
    KEEP_ERRNO;
    has_thread_key = pthread_key_create(&thread_key, abandon_lock_with_thread) == 0;
    process_id = getpid();
    bool *page = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (page != MAP_FAILED) {
        madvise(page, 1, MADV_WIPEONFORK);
        *page = true;
        wiped_by_fork = page;
    }
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

void os_on_fork(void (*in_child)(void)) {
    if (fork_handler_count == OS_FORK_HANDLERS)
        abort();
    fork_handlers[fork_handler_count++] = in_child;
}

// An exit handler of the program may join a thread that waits for the lock. Handlers run newest
// first, so ours is registered again for each new thread, to get ahead of the one that joins it.
__attribute__((noinline)) static void meet_thread(void) {
    KEEP_ERRNO;
    static _Atomic uint64_t threads_met;
    thread_id = (uint32_t)syscall(SYS_gettid);
    if (end_is_watched)
        return;
    end_is_watched = true;
    if (has_thread_key)
        pthread_setspecific(thread_key, &thread_key);
    if (threads_met++ < MOST_EXIT_HANDLERS)
        (void)atexit(abandon_lock);
}

uint32_t os_thread_id(void) {
    if (!thread_id)
        meet_thread();
    return thread_id;
}
