// Copying the three kinds of batch into one form.
#pragma once

#include "channel/payload.h"

typedef WireBatch (*CaptureBatch)(Payload *payload, const void *info);

WireBatch capture_submit_info(Payload *payload, const void *info);
WireBatch capture_submit_info2(Payload *payload, const void *info);
WireBatch capture_bind_sparse_info(Payload *payload, const void *info);

// Handles, each paired with its value as far as `values` reaches.
WireSpan capture_targets(Payload *payload, const void *handles, uint32_t count,
                         const uint64_t *values, uint32_t value_count);
