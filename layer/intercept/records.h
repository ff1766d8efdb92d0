// Putting records about calls in the log, in order, and delivering what the checker says of them.
#pragma once

#include "channel/channel.h"
#include "dispatch/dispatch.h"
#include "threads/guards.h"

// Call these without the lock.

// `owner` is a device's id or an instance's. `body` may be filled in later.
void record_start(Record *record, WireKind kind, Command command, uint32_t owner, const void *body,
                  size_t body_size);
void tell_first_action(CommandBuffer *buffer, Command command, uintptr_t caller);
void record_add_stack(Record *record);
// Tells the checker, and finishes the record.
void record_send(Record *record, const Instance *instance);
// Has the checker read the instance's settings, unless it has already.
void instance_configure(Instance *instance);
// The order of the latest record. A wait notes it before it begins.
uint64_t latest_order(void);

// These need the lock.

bool instance_is_checked(const Instance *instance);
// Gives it the next place in the log. All records but prechecks get one when they are sent.
void record_take_order(Record *record);
void record_tell(Record *record, const Instance *instance);
// NULL if there is no checker. Prints the reply's notices.
const WireReply *record_exchange(Record *record, const Instance *instance, WireMode mode);
// After a reply that needs the stack. Releases the lock and the guards while callbacks run, so
// objects must be looked up again. Returns whether the call is refused.
bool deliver_findings(Instance *instance, Guards *guards);
