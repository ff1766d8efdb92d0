// For the calls that wait on semaphores or signal them.
#pragma once

#include "hooks.h"

// Each asks unless the use is plain. `semaphore` may be NULL.
void describe_wait_on(Call *call, Semaphore *semaphore, uint64_t value);
void describe_signal_of(Call *call, Semaphore *semaphore, uint64_t value);
