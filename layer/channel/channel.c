#include "channel/channel.h"

#include "channel/launch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    // A system call for each tell would cost more than the checks, so the checker reads in batches.
    RING_AFTER_BYTES = 128 * 1024,
    // The rest of the log is touched only while the checker is behind, as when V8 is still
    // compiling.
    USUAL_LOG_BYTES = 2 * 1024 * 1024,
    LARGEST_LOG_RECORD = 64 * 1024,
    WAIT_SLICE_MILLISECONDS = 50,
    DEFAULT_TIMEOUT_MILLISECONDS = 10000,
};

typedef enum ChannelState {
    UNTRIED,
    OPEN,
    CLOSED
} ChannelState;

// A signal handler can close the channel, or fork, between any two instructions here. So `shared`
// stays valid once it is set: closing only puts private memory behind it.
static struct {
    _Atomic ChannelState state;
    atomic_bool answered;
    atomic_bool said_unchecked;
    _Atomic uint32_t users;
    Shared *shared;
    uint32_t process_id;
    OsProcess checker;
    uint32_t head, known_tail, rung_at;
    char run_folder[OS_PATH_BYTES]; // Empty outside `vkpool run`.
    char run_mark[RUN_MARK_BYTES];  // The stem of this process's files in there.
} channel;

static _Atomic uint32_t generation = 1;

void record_init(Record *record, WireKind kind, const void *body, size_t body_size) {
    record->header = (WireHeader){.kind = kind};
    record->body = body;
    record->body_size = body_size;
    payload_init(&record->payload);
}

// The time tells apart programs that get the same process id.
static void choose_run_mark(char stem[RUN_MARK_BYTES], const char *ending) {
    stem[0] = '\0';
    if (channel.run_folder[0])
        (void)snprintf(stem, RUN_MARK_BYTES, "%s/%u-%llu%s", channel.run_folder, os_process_id(),
                       (unsigned long long)os_milliseconds(), ending);
}

static void leave_mark(const char *stem, const char *suffix, const char *text) {
    char path[RUN_MARK_BYTES + 16];
    (void)snprintf(path, sizeof path, "%s.%s", stem, suffix);
    if (stem[0])
        os_write_new_file(path, text);
}

static void say_unchecked(const char *stem, bool stopped, const char *reason) {
    char line[FAILURE_BYTES + 128];
    (void)snprintf(line, sizeof line, "vkpool: %s: %s\n",
                   stopped ? "stopped validating" : "not validating", reason);
    channel.said_unchecked = true;
    leave_mark(stem, "failed", reason);
    os_print(OS_STDERR, line);
}

static void disconnect(void) {
    if (channel.shared)
        os_unshare_memory(channel.shared, sizeof *channel.shared);
}

void channel_give_up(const char *reason) {
    if (!atomic_compare_exchange_strong(&channel.state, &(ChannelState){OPEN}, CLOSED))
        return;
    say_unchecked(channel.run_mark, channel.answered, reason);
    os_kill(&channel.checker);
    disconnect();
}

void channel_note_unchecked(void) {
    if (channel.said_unchecked)
        return;
    // Marks of their own, since the child may also have a checker for its own instances.
    char stem[RUN_MARK_BYTES];
    choose_run_mark(stem, "-inherited");
    say_unchecked(stem, false,
                  "a forked child uses an instance or device of its parent, and those calls go "
                  "unchecked; create the instance after fork()");
    leave_mark(stem, "start", os_program_name());
}

static bool check_checker_runs(void) {
    if (os_is_running(&channel.checker))
        return true;
    char reason[FAILURE_BYTES];
    (void)snprintf(reason, sizeof reason, "%.*s", FAILURE_BYTES - 1, channel.shared->failure);
    if (!reason[0])
        os_take_file(os_last_words_path, reason, sizeof reason);
    channel_give_up(reason[0] ? reason : "the checker process died");
    return false;
}

static void forget_parents_channel(void) {
    channel.state = UNTRIED;
    channel.said_unchecked = false;
    disconnect();
    atomic_fetch_add(&generation, 1);
}

__attribute__((constructor)) static void watch_forks(void) {
    os_on_fork(forget_parents_channel);
}

// The interrupted call may have left half a record, or an open question.
void on_lock_reentry(void) {
    if (!os_other_threads_are_gone()) {
        channel_give_up(
            "a signal handler interrupted a Vulkan call, and another began before it ended");
    } else if (atomic_compare_exchange_strong(&channel.state, &(ChannelState){OPEN}, CLOSED)) {
        // An orderly end, so the checker reads the log to its last whole record, and no run fails.
        atomic_store(&channel.shared->exiting, 1);
        say_unchecked("", true, "the program's exit has ended a thread inside a Vulkan call");
    }
}

// Outside a run, nobody wants to hear from a checker that was never asked anything. Letting it
// finish its start would take a core from the next program.
static void dismiss_unneeded_checker(void) {
    if (channel.users || channel.answered || channel.run_folder[0])
        return;
    os_lock();
    if (!channel.users) {
        // A later destructor that creates an instance gets a new one.
        channel.state = UNTRIED;
        os_kill(&channel.checker);
    }
    os_unlock();
}

// While there is an instance, nothing is torn down here: later destructors may still call Vulkan.
// Nor is the lock taken: this thread may hold it, if a signal handler called exit().
__attribute__((destructor)) static void note_exit(void) {
    if (!channel_is_open() || channel.process_id != os_process_id() || !check_checker_runs())
        return;
    atomic_store(&channel.shared->exiting, 1);
    dismiss_unneeded_checker();
}

// The checker publishes the setting once it runs. This covers the time before.
static uint32_t initial_timeout(void) {
    const char *text = os_variable("VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS");
    unsigned long milliseconds = text ? strtoul(text, NULL, 10) : 0;
    return milliseconds >= 100 && milliseconds <= INT32_MAX ? (uint32_t)milliseconds
                                                            : DEFAULT_TIMEOUT_MILLISECONDS;
}

static void reset_channel(void) {
    if (channel.shared) {
        os_unmap(channel.shared, sizeof *channel.shared);
        // What an interrupted call has made since the fork is unknown to the new checker too.
        atomic_fetch_add(&generation, 1);
    }
    channel.shared = NULL;
    channel.answered = false;
    channel.process_id = os_process_id();
    channel.head = channel.known_tail = channel.rung_at = 0;
    channel.run_folder[0] = channel.run_mark[0] = '\0';
}

// Returns NULL, or why there is no checker.
static const char *connect_to_checker(void) {
    if (os_is_privileged())
        return "the program runs with raised privileges, so no checker is started";
    const char *folder = os_variable("VKPOOL_RUN_DIRECTORY");
    (void)snprintf(channel.run_folder, sizeof channel.run_folder, "%s", folder ? folder : "");
    choose_run_mark(channel.run_mark, "");
    leave_mark(channel.run_mark, "start", os_program_name());
    const char *failure =
        launch_checker(channel.run_folder, channel.run_mark, &channel.shared, &channel.checker);
    if (failure)
        return failure;
    atomic_store(&channel.shared->timeout_milliseconds, initial_timeout());
    char checker_id[16];
    (void)snprintf(checker_id, sizeof checker_id, "%d", channel.checker.id);
    leave_mark(channel.run_mark, "checker", checker_id);
    return NULL;
}

void channel_release(void) {
    channel.users--;
}

void channel_open(void) {
    channel.users++;
    if (channel.state != UNTRIED)
        return;
    // A child forked halfway through would start a second checker on the same memory.
    os_defer_signals();
    reset_channel();
    const char *failure = connect_to_checker();
    channel.state = failure ? CLOSED : OPEN;
    os_resume_signals();
    if (failure) {
        say_unchecked(channel.run_mark, false, failure);
        disconnect();
    }
}

bool channel_is_open(void) {
    return channel.state == OPEN;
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
    while (channel_is_open() && !tail_reached(position)) {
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
    return channel_is_open();
}

static bool await_tail(uint32_t position) {
    ring();
    while (!tail_reached(position)) {
        if (!shared_spin(&channel.shared->tail, channel.known_tail))
            return sleep_until_tail_reaches(position);
    }
    return true;
}

// A copy, because the shared reply vanishes under its reader if a signal handler forks.
static const WireReply *take_reply(void) {
    static _Alignas(CACHE_LINE) unsigned char copy[LIMIT_REPLY_BYTES];
    uint32_t size = ((const WireReply *)channel.shared->reply)->size;
    memcpy(copy, channel.shared->reply, size < sizeof copy ? size : sizeof copy);
    channel.answered = true;
    return channel_is_open() ? (const WireReply *)copy : NULL;
}

// Returns room for `size` bytes in one piece.
static unsigned char *reserve(uint32_t size) {
    uint32_t offset = channel.head % LIMIT_LOG_BYTES;
    bool starts_over =
        offset + size > LIMIT_LOG_BYTES ||
        (offset >= USUAL_LOG_BYTES && tail_reached(channel.head - 2 * RING_AFTER_BYTES));
    uint32_t padding = starts_over ? LIMIT_LOG_BYTES - offset : 0;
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
    if (!channel_is_open())
        return false;
    if (record->payload.overflowed) {
        channel_give_up("a call is too large to copy (see the limits in docs/reliability.md), or "
                        "memory ran out");
        return false;
    }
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
    return take_reply();
}
