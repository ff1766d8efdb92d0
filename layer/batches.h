// Copying the three kinds of batch into one form.
#pragma once

#include "trailer.h"

typedef WireBatch (*CaptureBatch)(Trailer *trailer, const void *info);

WireBatch capture_submit_info(Trailer *trailer, const void *info);
WireBatch capture_submit_info2(Trailer *trailer, const void *info);
WireBatch capture_bind_sparse_info(Trailer *trailer, const void *info);

// Handles, each paired with its value as far as `values` reaches.
WireSpan capture_targets(Trailer *trailer, const void *handles, uint32_t count,
                         const uint64_t *values, uint32_t value_count);
