// Finding the buffers that lie at a device address, in a time that does not grow with their number.
// src/model/objects/addresses.ts files them the same way.
#pragma once

#include "shadow/objects/graph.h"

// Once a buffer has an address, its details are not NULL.
void address_add(Object *buffer, uint64_t address);
void address_remove(Object *buffer);
void buffers_at(uint32_t device, uint64_t address, void (*visit)(Object *buffer, void *context),
                void *context);
