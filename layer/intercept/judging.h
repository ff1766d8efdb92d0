// Logging a call, and asking the checker about it unless its keys are cached. Call all of these
// without the lock.
#pragma once

#include "intercept/call.h"

// For every timing but that of a creation, which has the next two on either side of the driver.
void judge_and_log(Call *call);
void judge_creation(Call *call);
void log_creation(Call *call);
// For a call that was logged before it went down.
void log_failure(Call *call);
// For a call that is logged only once it has returned. Without `add_keys` it always asks.
void precheck(Call *call, void (*add_keys)(Call *call));
// Asks about something other than the call's own record, and finishes `record`.
void ask_aside(Call *call, Record *record);
