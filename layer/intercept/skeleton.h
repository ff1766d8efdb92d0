// What every intercepted call runs through. Its generated entry point starts it, copies its
// arguments, and then calls call_before, the next layer, and call_after. It holds no lock.
#pragma once

#include "intercept/call.h"

// Returns whether to call `next`.
bool call_before(Call *call);
void call_after(Call *call);

// A layer below may throw from its own callback, while this call has guards.
#define WATCH_UNWINDING OS_ON_UNWIND(call_unwind)
int call_unwind(int version, int actions);
