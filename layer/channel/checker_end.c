// The checker's end of the channel, loaded through koffi. It is C because JavaScript has no atomics
// on foreign memory, and because the program's death must be noticed while JavaScript is stuck.
#include "channel/shared.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define EXPORT __attribute__((visibility("default")))

enum {
    // Room is handed back in steps, so that a writer on a full log goes on early.
    BATCH_BYTES = 64 * 1024,
    POLL_MILLISECONDS = 100,
    GRACE_MILLISECONDS = 700,
};

static Shared *shared;
static int program;
static atomic_bool program_ended;
// Starting, symbolising or writing the end mark: work that takes long without being stuck.
static atomic_bool in_slow_work = true;

static void wait_for_program_to_end(void) {
    struct pollfd watched = {.fd = OS_PARENT_DESCRIPTOR, .events = POLLIN};
    while (poll(&watched, 1, -1) < 0 && errno == EINTR)
        continue;
}

// For kernels and sandboxes without pidfd_open.
static void poll_for_program_to_end(void) {
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/%d/exe", program);
    // A zombie still takes signals, but has no executable any more.
    bool has_proc = access(path, F_OK) == 0;
    while ((kill(program, 0) == 0 || errno != ESRCH) &&
           !(has_proc && access(path, F_OK) != 0 && errno == ENOENT))
        poll(NULL, 0, POLL_MILLISECONDS);
}

static void wait_until_checker_is_stuck(void) {
    uint32_t progress = 0;
    for (uint32_t silence = 0;; silence += POLL_MILLISECONDS) {
        uint32_t latest = atomic_load(&shared->tail) + atomic_load(&shared->heartbeat);
        if (latest != progress)
            silence = 0;
        progress = latest;
        if (silence >= GRACE_MILLISECONDS &&
            (!atomic_load(&in_slow_work) || silence >= atomic_load(&shared->timeout_milliseconds)))
            return;
        poll(NULL, 0, POLL_MILLISECONDS);
    }
}

static void *watch_program(void *has_descriptor) {
    if (has_descriptor)
        wait_for_program_to_end();
    else
        poll_for_program_to_end();
    atomic_store(&program_ended, true);
    shared_ring(shared);
    // The checker normally exits during this wait. Otherwise end it and its children.
    wait_until_checker_is_stuck();
    kill(0, SIGKILL);
    return NULL;
}

// Without pidfd_open the shim passes nothing, and Node has since used the number for something
// else.
static bool has_parent_descriptor(void) {
    char path[32];
    char target[64] = {0};
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", OS_PARENT_DESCRIPTOR);
    return readlink(path, target, sizeof target - 1) > 0 && strstr(target, "pidfd");
}

EXPORT bool vkpool_checker_end_open(int program_id) {
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED,
                  OS_SHARED_MEMORY_DESCRIPTOR, 0);
    if (shared == MAP_FAILED)
        return false;
    program = program_id;
    pthread_t watchdog;
    return pthread_create(&watchdog, NULL, watch_program,
                          has_parent_descriptor() ? shared : NULL) == 0;
}

EXPORT void *vkpool_checker_end_log(void) {
    return shared->log;
}

EXPORT void *vkpool_checker_end_bulk(void) {
    return shared->bulk;
}

EXPORT void *vkpool_checker_end_reply(void) {
    return shared->reply;
}

EXPORT void vkpool_checker_end_beat(void) {
    atomic_store(&in_slow_work, true);
    atomic_fetch_add(&shared->heartbeat, 1);
}

EXPORT void vkpool_checker_end_set_timeout(uint32_t milliseconds) {
    atomic_store(&shared->timeout_milliseconds, milliseconds);
}

EXPORT bool vkpool_checker_end_program_exited(void) {
    return atomic_load(&shared->exiting);
}

static void wait_for_doorbell(uint32_t last_ring, bool expect_more) {
    if (expect_more && os_spin(&shared->doorbell, last_ring))
        return;
    atomic_store(&shared->checker_sleeping, 1);
    while (atomic_load(&shared->doorbell) == last_ring)
        os_wait(&shared->doorbell, last_ring, -1);
    atomic_store(&shared->checker_sleeping, 0);
}

// Hands back the log before `tail`, and waits for more. Returns how many bytes to read at least
// (the last record may run past them), or 0 once the program has ended and the log is empty.
EXPORT uint32_t vkpool_checker_end_next(uint32_t tail, bool replied) {
    static uint32_t head;
    static uint32_t last_ring;
    static bool finishing;

    atomic_store(&shared->tail, tail);
    if (atomic_load(&shared->shim_sleeping) &&
        (int32_t)(tail - atomic_load(&shared->awaited_tail)) >= 0)
        os_wake(&shared->tail);
    while (head == tail && !finishing) {
        if (!atomic_load(&program_ended))
            wait_for_doorbell(last_ring, replied);
        last_ring = atomic_load(&shared->doorbell);
        finishing = atomic_load(&program_ended);
        head = atomic_load(&shared->head);
    }
    atomic_store_explicit(&in_slow_work, tail == 0 || head == tail, memory_order_relaxed);
    return head - tail < BATCH_BYTES ? head - tail : BATCH_BYTES;
}
