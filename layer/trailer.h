// A growing run of bytes: the arrays and text of one record.
#pragma once

#include "wire.h"

#include <stdbool.h>

typedef struct Trailer {
    unsigned char *bytes;
    size_t size, capacity;
    bool overflowed; // Out of memory, or past LIMIT_RECORD_BYTES. The contents are then useless.
    _Alignas(8) unsigned char first_bytes[256];
} Trailer;

void trailer_init(Trailer *trailer);
void trailer_finish(Trailer *trailer);

// Adds room for an array. Growing moves the bytes, so elements are written through trailer_put.
WireSpan trailer_reserve(Trailer *trailer, size_t count, size_t element_size);
void trailer_put(Trailer *trailer, WireSpan span, size_t index, const void *element,
                 size_t element_size);
WireSpan trailer_add(Trailer *trailer, const void *elements, size_t count, size_t element_size);
// Cuts the text at `limit` bytes, or where it runs into unreadable memory.
WireSpan trailer_add_text(Trailer *trailer, const char *text, size_t limit);
// The strings that `wanted` accepts (all, if it is NULL), each with its terminator, end to end.
WireSpan trailer_add_strings(Trailer *trailer, const char *const *strings, size_t count,
                             bool (*wanted)(const char *));
