// The short way for vkCmd* commands that are only counted: test a bit, claim the pool, go down.
#pragma once

#include "capture/sites.h"
#include "intercept/call.h"

typedef struct Recording {
    PFN_vkVoidFunction next; // NULL if the command is not to go down.
    Pool *claimed;           // For pool_release.
} Recording;

Recording recording_enter(Command command, uint64_t handle, uintptr_t caller);
