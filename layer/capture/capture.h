// Copying a call's arguments, which may be garbage, without faulting.
#pragma once

#include "channel/payload.h"
#include "vulkan_extras.h"

WirePointer capture_pointer(const void *pointer, size_t size);
// An empty array is valid wherever it points.
WirePointer capture_array_pointer(const void *array, uint32_t count, size_t element_size);
// `count` if the array can be read, else 0. Past LIMIT_ARRAY_ELEMENTS the payload overflows.
uint32_t capture_count(Payload *payload, const void *array, uint32_t count, size_t element_size);
// The same, for an array that has been probed already.
uint32_t capture_usable_count(Payload *payload, WirePointer pointer, uint32_t count);

// Copies `size` bytes of a structure to `copy`, which is zeroed if they cannot be read, and lists
// its chain. With `with_engines`, each link is also read as if it held processing engines.
WireInfo capture_info(Payload *payload, const void *info, void *copy, size_t size,
                      bool with_engines);
// What the chain comes to in a clearance step. Sets `*must_ask` if one word cannot say it all.
uint32_t capture_chain_fact(const Payload *payload, const WireInfo *info, bool *must_ask);

// Returns the link at `*cursor` and moves on. NULL at the end, or where the chain breaks.
// `*budget` starts at LIMIT_CHAIN_LINKS, and ends cycles.
const void *capture_next_link(const void **cursor, VkStructureType *type, int *budget);
// Copies the first link of that type to `copy`, or zeroes `copy`.
bool capture_find_link(const void *chain, VkStructureType type, void *copy, size_t size);

WireAllocator capture_allocator(const VkAllocationCallbacks *allocator);
// For arrays of handles `stride` bytes apart, `offset` bytes into each element.
WireHandles capture_handles(Payload *payload, const void *array, uint32_t count, size_t stride,
                            size_t offset);

static inline uint64_t captured_handle(const Payload *payload, WireSpan span, uint32_t index) {
    return ((const uint64_t *)(payload->bytes + span.offset))[index];
}
