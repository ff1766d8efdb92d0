// The clearance table: steps that the rules have found clean, and the state that each leads to.
//
// A hook describes its call as steps, one for each object. If the table has them all, the call is
// only told. Otherwise it is asked, and if the checker answers that the steps say everything that
// the rules looked at, they enter the table. src/engine/clearance.ts is the other half. Every
// function but steps_init and steps_finish needs the lock.
#pragma once

#include "channel/payload.h"
#include "clearance/mirror.h"

enum {
    STEP_FACTS = 8
};

typedef struct StepKey {
    uint32_t command;
    uint32_t state; // The id of the object's state, or of the device if there is no object yet.
    uint32_t facts[STEP_FACTS];
} StepKey;

typedef struct Steps {
    Payload list;
    bool must_ask; // The call has something in it that no step describes.
} Steps;

void steps_init(Steps *steps);
void steps_finish(Steps *steps);

// A step that leads `buffer` or `fence`, whichever is not NULL, to a new state.
void steps_add(Steps *steps, StepKey key, Buffer *buffer, Fence *fence);
// A step for a fence that must be idle. `key` lacks its state, and `fence` may be NULL.
void steps_add_fence(Steps *steps, StepKey key, Fence *fence);

// If every step is in the table, takes them. The last one's state goes to `reached`.
bool steps_take(Steps *steps, State *reached);
// Call once the mirror is corrected. `created` is where a step without an object leads.
void steps_learn(const Steps *steps, State created);
