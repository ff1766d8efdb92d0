// The clean steps of the commonest calls, which the build derives from the rules (scripts/primer).
// With them a legal program gets far without an answer from the checker, which is still starting.
#pragma once

#include "wire.h"

typedef struct CleanStep {
    uint64_t digest;
    WireCleanStep step;
} CleanStep;

// Sorted by digest.
extern const CleanStep primed_steps[];
extern const size_t primed_step_count;

// They hold for a device whose first family has queues, no engines, and these flags, once those in
// `primed_family_may_have` are added to its own.
extern const uint32_t primed_family_flags, primed_family_may_have;
// The state id of a plain queue of that family.
extern const uint32_t primed_queue_id;
