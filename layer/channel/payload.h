// A growing run of bytes: the arrays and text of one record.
#pragma once

#include "wire.h"

#include <stdbool.h>

typedef struct Payload {
    unsigned char *bytes;
    size_t size, capacity;
    bool overflowed; // Out of memory, or past LIMIT_RECORD_BYTES. The contents are then useless.
    bool has_left_out;
    _Alignas(8) unsigned char first_bytes[384];
} Payload;

void payload_init(Payload *payload);
void payload_finish(Payload *payload);

// Adds room for an array. Growing moves the bytes, so elements are written through payload_put.
WireSpan payload_reserve(Payload *payload, size_t count, size_t element_size);
// The same for what may be left out. The span then says so, and the record stays whole.
WireSpan payload_reserve_bulk(Payload *payload, size_t count, size_t element_size);
void payload_put(Payload *payload, WireSpan span, size_t index, const void *element,
                 size_t element_size);
WireSpan payload_add(Payload *payload, const void *elements, size_t count, size_t element_size);
// Cuts the text at `limit` bytes, or where it runs into unreadable memory.
WireSpan payload_add_text(Payload *payload, const char *text, size_t limit);
// The strings, each with its terminator, end to end. An unreadable one is empty.
WireSpan payload_add_strings(Payload *payload, const char *const *strings, size_t count);
