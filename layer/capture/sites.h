// Where in the program a call came from. The checker turns the addresses into source lines.
#pragma once

#include "channel/payload.h"

// In an entry point: the address that it returns to.
#define CALLER ((uintptr_t)__builtin_return_address(0))

// Call without the lock. Gives `caller`, or if that lies in the loader or a layer, the first return
// address beyond them. `frame` may be NULL. A fixed place in the entry point's frame, above
// anything large and uninitialised, makes this quicker from the second time on.
uintptr_t site_find(uintptr_t caller, const void *frame);

// These need the lock.

// Whether the address lies in the program, rather than in the loader or a layer.
bool site_is_programs(uintptr_t address);
// The program's part of the current stack, innermost first.
WireSpan site_add_stack(Payload *payload);
