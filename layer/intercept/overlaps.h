// A call's claims on pools and queues. Each of these reports another thread that is in there, and
// returns false if that refuses the call. Call them without the lock.
#pragma once

#include "intercept/call.h"

bool call_claim(Call *call, Pool *pool, bool whole);
bool call_claim_reading(Call *call, const Buffer *secondary);
bool call_claim_queue(Call *call);
bool call_claim_all_queues(Call *call);
