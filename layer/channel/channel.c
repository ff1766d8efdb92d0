#include "channel/channel.h"

#include "channel/launch.h"
#include "channel/shared.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    // A system call for each tell would cost more than the checks, so the checker reads in batches.
    RING_AFTER_BYTES = 128 * 1024,
    LARGEST_LOG_RECORD = 64 * 1024,
    WAIT_SLICE_MILLISECONDS = 50,
    EXIT_WAIT_MILLISECONDS = 2000,
    DEFAULT_TIMEOUT_MILLISECONDS = 10000,
};

static struct {
    bool tried;
    bool answered;
    Shared *shared; // NULL while there is no checker.
    OsProcess checker;
    uint32_t head, known_tail, rung_at;
    char run_mark[OS_PATH_BYTES]; // The stem of this process's files in the folder of `vkpool run`.
} channel;

static _Atomic uint32_t generation = 1;

void record_init(Record *record, WireKind kind, const void *body, size_t body_size) {
    record->header = (WireHeader){.kind = kind};
    record->body = body;
    record->body_size = body_size;
    payload_init(&record->payload);
}

static void leave_mark(const char *suffix, const char *text) {
    char path[OS_PATH_BYTES + 16];
    (void)snprintf(path, sizeof path, "%s.%s", channel.run_mark, suffix);
    if (channel.run_mark[0])
        os_write_new_file(path, text);
}

static void disconnect(void) {
    if (channel.shared)
        os_unmap(channel.shared, sizeof *channel.shared);
    channel.shared = NULL;
}

void channel_give_up(const char *reason) {
    char line[FAILURE_BYTES + 128];
    (void)snprintf(line, sizeof line, "vkpool: %s: %s\n",
                   channel.answered ? "stopped validating" : "not validating", reason);
    os_print(OS_STDERR, line);
    leave_mark("failed", reason);
    os_kill(&channel.checker);
    disconnect();
}

static bool check_checker_runs(void) {
    if (os_is_running(&channel.checker))
        return true;
    char reason[FAILURE_BYTES] = "the checker process died";
    if (channel.shared->failure[0])
        (void)snprintf(reason, sizeof reason, "%.*s", FAILURE_BYTES - 1, channel.shared->failure);
    channel_give_up(reason);
    return false;
}

static void forget_parents_channel(void) {
    disconnect();
    memset(&channel, 0, sizeof channel);
    atomic_fetch_add(&generation, 1);
}

__attribute__((constructor)) static void watch_forks(void) {
    os_on_fork(forget_parents_channel);
}

// Nothing is torn down here: later destructors may still call Vulkan. Another thread may be in a
// call, but so may this one, if a signal handler called exit(): hence the bounded wait.
__attribute__((destructor)) static void note_exit(void) {
    if (!os_try_lock(EXIT_WAIT_MILLISECONDS))
        return;
    if (channel.shared && check_checker_runs())
        atomic_store(&channel.shared->exiting, 1);
    os_unlock();
}

// The checker publishes the setting once it runs. This covers the time before.
static uint32_t initial_timeout(void) {
    const char *text = getenv("VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS");
    unsigned long milliseconds = text ? strtoul(text, NULL, 10) : 0;
    return milliseconds >= 100 && milliseconds <= INT32_MAX ? (uint32_t)milliseconds
                                                            : DEFAULT_TIMEOUT_MILLISECONDS;
}

static void choose_run_mark(void) {
    const char *folder = getenv("VKPOOL_RUN_DIRECTORY");
    if (!folder || !*folder)
        return;
    // The time tells apart programs that get the same process id.
    (void)snprintf(channel.run_mark, sizeof channel.run_mark, "%s/%u-%llu", folder, os_process_id(),
                   (unsigned long long)os_milliseconds());
}

void channel_open(void) {
    if (channel.tried)
        return;
    channel.tried = true;
    if (os_is_privileged()) {
        channel_give_up("the program runs with raised privileges, so no checker is started");
        return;
    }
    choose_run_mark();
    leave_mark("start", os_program_name());
    void *memory = NULL;
    int descriptor = os_create_shared_memory(sizeof(Shared), &memory);
    if (descriptor < 0) {
        channel_give_up("could not create shared memory; check the limits on memory and files");
        return;
    }
    channel.shared = memory;
    atomic_store(&channel.shared->timeout_milliseconds, initial_timeout());
    char reason[FAILURE_BYTES];
    bool started =
        launch_checker(descriptor, channel.run_mark, &channel.checker, reason, sizeof reason);
    os_close(descriptor);
    if (!started) {
        channel_give_up(reason);
        return;
    }
    char checker_id[16];
    (void)snprintf(checker_id, sizeof checker_id, "%d", channel.checker.id);
    leave_mark("checker", checker_id);
}

bool channel_is_open(void) {
    return channel.shared != NULL;
}

uint32_t channel_generation(void) {
    return atomic_load_explicit(&generation, memory_order_relaxed);
}

static void ring(void) {
    channel.rung_at = channel.head;
    shared_ring(channel.shared);
}

static bool tail_reached(uint32_t position) {
    channel.known_tail = atomic_load(&channel.shared->tail);
    return (int32_t)(channel.known_tail - position) >= 0;
}

static void give_up_waiting(uint32_t timeout) {
    char reason[128];
    (void)snprintf(reason, sizeof reason,
                   "the checker did not answer within %u ms (setting checker_timeout_ms)", timeout);
    channel_give_up(reason);
}

// A slice counts for no more than its length, so time in a debugger or in suspend is no timeout.
static bool sleep_until_tail_reaches(uint32_t position) {
    Shared *shared = channel.shared;
    atomic_store(&shared->awaited_tail, position);
    atomic_store(&shared->shim_sleeping, 1);
    uint64_t silence = 0;
    uint64_t checked_at = os_milliseconds();
    uint32_t progress = channel.known_tail + atomic_load(&shared->heartbeat);
    while (!tail_reached(position)) {
        os_wait(&shared->tail, channel.known_tail, WAIT_SLICE_MILLISECONDS);
        uint64_t now = os_milliseconds();
        if (tail_reached(position) || now - checked_at < WAIT_SLICE_MILLISECONDS)
            continue;
        checked_at = now;
        if (!check_checker_runs())
            return false;
        uint32_t latest = channel.known_tail + atomic_load(&shared->heartbeat);
        silence = latest == progress ? silence + WAIT_SLICE_MILLISECONDS : 0;
        progress = latest;
        uint32_t timeout = atomic_load(&shared->timeout_milliseconds);
        if (silence >= timeout) {
            give_up_waiting(timeout);
            return false;
        }
    }
    atomic_store(&shared->shim_sleeping, 0);
    return true;
}

static bool await_tail(uint32_t position) {
    ring();
    while (!tail_reached(position)) {
        if (!os_spin(&channel.shared->tail, channel.known_tail))
            return sleep_until_tail_reaches(position);
    }
    return true;
}

// Returns room for `size` bytes in one piece.
static unsigned char *reserve(uint32_t size) {
    uint32_t offset = channel.head % LIMIT_LOG_BYTES;
    uint32_t padding = offset + size > LIMIT_LOG_BYTES ? LIMIT_LOG_BYTES - offset : 0;
    uint32_t must_be_read = channel.head + padding + size - LIMIT_LOG_BYTES;
    bool fits = (int32_t)(channel.known_tail - must_be_read) >= 0 || tail_reached(must_be_read);
    // Waiting for plenty of room keeps the two sides from taking turns record by record.
    if (!fits && !await_tail(channel.head - LIMIT_LOG_BYTES / 2))
        return NULL;
    if (padding) {
        const uint32_t size_and_kind[] = {padding, KIND_PADDING};
        memcpy(channel.shared->log + offset, size_and_kind, sizeof size_and_kind);
        channel.head += padding;
    }
    return channel.shared->log + channel.head % LIMIT_LOG_BYTES;
}

static void serialize(const Record *record, unsigned char *to) {
    memcpy(to, &record->header, sizeof record->header);
    if (record->body_size)
        memcpy(to + sizeof record->header, record->body, record->body_size);
    if (record->payload.size)
        memcpy(to + record->header.payload, record->payload.bytes, record->payload.size);
}

static bool is_bulk(const Record *record) {
    return record->header.size > LARGEST_LOG_RECORD;
}

// The head moves only past whole records, so the program may die at any moment.
static bool append(Record *record, WireMode mode) {
    if (channel.shared && record->payload.overflowed)
        channel_give_up("a call is too large to copy (see the limits in docs/reliability.md), or "
                        "memory ran out");
    if (!channel.shared)
        return false;
    record->header.mode = mode;
    record->header.payload = (uint32_t)(sizeof record->header + record->body_size);
    record->header.size = record->header.payload + (uint32_t)record->payload.size;
    uint32_t size = is_bulk(record) ? sizeof(WireHeader) : record->header.size;
    unsigned char *room = reserve(size);
    if (!room)
        return false;
    if (is_bulk(record))
        memcpy(room, &(WireHeader){.size = size, .kind = KIND_BULK}, size);
    serialize(record, is_bulk(record) ? channel.shared->bulk : room);
    channel.head += size;
    atomic_store_explicit(&channel.shared->head, channel.head, memory_order_release);
    return true;
}

void channel_tell(Record *record) {
    if (!append(record, MODE_TELL))
        return;
    // There is only one bulk area, so it must be read before the lock is released.
    if (is_bulk(record))
        await_tail(channel.head);
    else if (channel.head - channel.rung_at >= RING_AFTER_BYTES)
        ring();
}

const WireReply *channel_exchange(Record *record, WireMode mode) {
    if (!append(record, mode) || !await_tail(channel.head))
        return NULL;
    channel.answered = true;
    return (const WireReply *)channel.shared->reply;
}
