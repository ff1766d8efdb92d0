// For the calls that take a fence, which may be VK_NULL_HANDLE.
#pragma once

#include "hooks.h"

void describe_fence(Call *call, uint64_t handle);
// For a signal that does not come from a submit: the fence is busy until it is seen.
void promise_fence(const Call *call, uint64_t handle, Present present, const VectorClock *proof);
