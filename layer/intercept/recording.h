// What every call on a command buffer does first.
#pragma once

#include "capture/sites.h"
#include "intercept/hooks.h"
#include "intercept/overlap.h"

// What the shim knows of a command buffer handle.
typedef struct Owner {
    Buffer *buffer; // NULL if the handle is not that of a live buffer.
    Pool *pool;
    Device *device;     // NULL if there is no device at all.
    bool undeliverable; // The device is a guess: good for reporting, not for calling down.
} Owner;

Owner owner_of(VkCommandBuffer handle);

typedef struct Recording {
    PFN_vkVoidFunction next; // NULL if the command is not to go down.
    Pool *claimed;           // For pool_release.
} Recording;

// Counts the command, and judges it by the buffer's permit word, asking only if that fails.
Recording recording_enter(VkCommandBuffer handle, Command command, uintptr_t caller);
