// One intercepted call, and the hooks that its command adds to the skeleton.
#pragma once

#include "cache/lookup.h"
#include "cache/precomputed.h"
#include "capture/copier.h"
#include "intercept/records.h"

typedef struct Call Call;

// What one command adds to the skeleton. Each is optional.
typedef struct Hooks {
    // Without the lock: guards pools or queues, through overlaps.h. What the first parameter
    // stands for is guarded already. Returns false if the call is refused.
    bool (*guard)(Call *call);
    // Adds the keys by which rules judge a call that is logged only once it has returned.
    void (*precheck)(Call *call);
    // Without the lock, last of all. If it makes the call itself, it sets `result` and clears
    // `next`.
    void (*precede)(Call *call);
    // Whether the call is worth logging. It may remember the call, to tell a repeat.
    bool (*filter)(Call *call);
    // Adds the call's keys.
    void (*describe)(Call *call);
    // Once it is logged, and its keys are taken: changes what else the shim remembers.
    void (*apply)(Call *call);
    // After the driver has returned, for a call that was logged before.
    void (*finish)(Call *call);
} Hooks;

// The type of a command's first parameter.
typedef enum Subject {
    SUBJECT_DEVICE,
    SUBJECT_QUEUE,
    SUBJECT_BUFFER
} Subject;

// Generated from src/bridge/intercepted.ts, which explains most of it.
typedef struct CommandInfo {
    const char *name;
    PFN_vkVoidFunction entry;
    Hooks hooks;
    WireTiming timing;
    Subject subject;
    uint64_t class_bit; // 0 unless it is a vkCmd* command.
    bool is_action, can_leak, has_line, is_behind_loader, is_unstoppable;
} CommandInfo;

extern const CommandInfo commands[COMMAND_COUNT];
extern const Command commands_by_name[COMMAND_COUNT];

// A parameter's value, or its array. A list of these ends with one whose size is 0.
typedef struct Argument {
    const void *elements;
    uint32_t count, size;
} Argument;

struct Call {
    const CommandInfo *info;
    uint64_t handle; // The first parameter.
    uintptr_t caller;
    Device *device; // NULL if there is none at all, and then no hook runs.
    Instance *instance;
    Queue *queue;              // For a call on a queue, if the shim knows it.
    CommandBuffer *buffer;     // The same for a command buffer.
    Names *names;              // For a vkCmd* command that has to do with objects.
    const Argument *arguments; // If a rule has opted in to the call.
    PFN_vkVoidFunction next;
    VkResult result;
    bool is_refused, has_findings, was_asked;
    Pool *destroyed_pool; // Kept until the driver is done with it.

    Record record;
    Copier copier;
    Lookup lookup;
    Guards guards;
};

// Call these two without the lock.

void call_start(Call *call, Command command, uint64_t handle, uintptr_t caller,
                const void *arguments, size_t size);
// Gives a record about the call its line, and under `full_stacks` its stack.
void call_locate(Call *call, Record *record);

static inline Command call_command(const Call *call) {
    return (Command)call->record.header.command;
}

static inline bool call_has_succeeded(const Call *call) {
    return call->result == VK_SUCCESS || call->result == VK_SUBOPTIMAL_KHR;
}

// The copy of the call's parameters, and the elements of one of its spans.
#define ARGUMENTS(call, Command) ((Wire##Command *)(call)->record.body)
#define ITEMS(call, span, type) COPIED(&(call)->record.payload, span, type)
#define ITEM(call, span, type) COPIED_ONE(&(call)->record.payload, span, type)

// Needs the lock. An object of the call's device, or NULL.
static inline void *call_find(const Call *call, HandleMap *map, uint64_t handle) {
    return map_peek(map, call->device->id, handle);
}
