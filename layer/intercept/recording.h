// The short way for vkCmd* commands whose arguments are not logged: test a bit, guard the pool,
// note what the command names, go down.
#pragma once

#include "capture/sites.h"
#include "intercept/call.h"

typedef struct Recording {
    PFN_vkVoidFunction next; // NULL if the command is not to go down.
    Pool *guarded;           // For pool_release.
} Recording;

// `names` is NULL for a command that has nothing to do with objects. It is finished here.
Recording recording_enter(Command command, uint64_t handle, uintptr_t caller, Names *names);
// The same through the skeleton. `arguments` is NULL unless a rule has opted in to the command.
Recording recording_enter_slowly(Command command, uint64_t handle, uintptr_t caller, Names *names,
                                 const Argument *arguments);
