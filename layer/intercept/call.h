// One intercepted call, on its way to the checker.
//
// A hook starts the call, copies its arguments, takes the lock, and then tells or decides. The lock
// makes the mirror change in the order of the log.
#pragma once

#include "channel/channel.h"
#include "clearance/steps.h"

typedef struct Call {
    Instance *instance;
    Record record;
    Steps steps;
    Pool *marked;  // The pool that this call has marked as in use.
    State created; // The state of what the call creates, once that is known.
    bool asked;
    bool may_learn;
} Call;

// Call these without the lock. `body` must outlive the call, and may be filled in later.
void call_start(Call *call, const Device *device, Command command, uintptr_t caller, WireKind kind,
                const void *body, size_t body_size);
void call_start_on_instance(Call *call, Instance *instance, Command command, WireKind kind,
                            const void *body, size_t body_size);
void call_finish(Call *call);
// Locks, tells, unlocks and finishes: all that is left to do for a call that no rule judges.
void call_send(Call *call);
// Has the checker read the instance's settings, unless it has already.
void call_configure(Instance *instance);
// The number of the latest call. A wait notes it before it begins.
uint64_t call_latest_number(void);

// These need the lock.

bool call_is_checked(const Call *call);
void call_tell(Call *call);
// Logs the call and waits until the checker has applied it.
void call_commit(Call *call);
// Judges and logs a call, by its steps or by asking. Returns false if it is refused. Findings are
// delivered with the lock released, so objects must be looked up again afterwards.
bool call_decide(Call *call);
// The two halves of call_decide, for a call that is logged once the driver has made its handles.
bool call_decide_creation(Call *call);
void call_log_creation(Call *call);
// In place of call_log_creation, if nothing was made.
void call_log_nothing(Call *call);

static inline uint64_t call_number(const Call *call) {
    return (uint64_t)call->record.header.number;
}

// Call without the lock. Reports that the driver failed a call that was logged beforehand.
void call_failed(const Call *call, const Device *device, uint64_t handle, VkResult result);

// Call without the lock. Tells the checker of something that happened to one object.
void call_send_object(const Device *device, Command command, WireKind kind, WireObject body);
