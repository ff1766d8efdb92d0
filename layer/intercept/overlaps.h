// A call's guards on pools and queues. Each of these reports another thread that is in there, and
// returns false if that refuses the call. Call them without the lock.
#pragma once

#include "intercept/call.h"

bool call_guard(Call *call, Pool *pool, bool whole);
bool call_guard_reading(Call *call, const CommandBuffer *secondary);
bool call_guard_queue(Call *call);
bool call_guard_all_queues(Call *call);
