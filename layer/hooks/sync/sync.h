// For the calls that take a fence or semaphores, any of which may be null.
#pragma once

#include "hooks.h"

void describe_fence(Call *call, uint64_t handle);
// For a signal that does not come from a submit: the fence is busy until it is seen.
void promise_fence(const Call *call, uint64_t handle, Present present, const VectorClock *proof);

// Each asks unless the use is plain.
void describe_wait_on(Call *call, Semaphore *semaphore, uint64_t value);
void describe_signal_of(Call *call, Semaphore *semaphore, uint64_t value);
