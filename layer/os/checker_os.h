// What the checker's end of the channel needs from the operating system, beyond waiting and waking.
#pragma once

#include "os/os.h"

// The memory that the shim passed to this process. NULL on failure.
void *os_map_inherited_memory(size_t size);
// Puts new zeros in its place, which another process can get by os_map_shared_memory_of(self).
// False unless os_kill(self) would end this process and its children.
bool os_renew_inherited_memory(void *memory, size_t size, OsProcess *self);

// Calls `ended` on a new thread once the process has ended. `is_parent` if it started this one.
// One process is watched at a time.
bool os_watch_process(int id, bool is_parent, void (*ended)(void));
void os_end_self_and_children(void);
