// The shim's end of the channel: one ordered log, and the checker's replies.
// Every function but channel_generation needs the lock.
#pragma once

#include "channel/payload.h"

typedef struct Record {
    WireHeader header;
    const void *body;
    size_t body_size;
    Payload payload;
} Record;

void record_init(Record *record, WireKind kind, const void *body, size_t body_size);

// For each instance. Starts the checker, unless this process has tried before, and does not wait.
void channel_open(void);
// Once that instance is destroyed.
void channel_release(void);
bool channel_is_open(void);
// Changes in a forked child, where what came from the parent goes unchecked. Never 0.
uint32_t channel_generation(void);

// Appends the record. Waits only while the log is full.
void channel_tell(Record *record);
// Appends the record and waits. The reply is valid until the lock is released or the next exchange;
// it is NULL if there is no checker any more.
const WireReply *channel_exchange(Record *record, WireMode mode);

// Ends validation for this process, and says so once.
void channel_give_up(const char *reason);
// For every call that goes unchecked. Unless this process has said so already, the call is a forked
// child's, on something inherited: says that once, and fails `vkpool run`.
void channel_note_unchecked(void);

static inline const void *reply_data(const WireReply *reply, WireSpan span) {
    return (const unsigned char *)(reply + 1) + span.offset;
}
