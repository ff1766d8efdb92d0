#include "channel/payload.h"

#include "os/os.h"

#include <stdlib.h>
#include <string.h>

// Leaves room for the header and the largest fixed part of a record.
enum {
    PAYLOAD_LIMIT = LIMIT_RECORD_BYTES - 1024,
    PROBE_STRIDE = 4096
};

void payload_init(Payload *payload) {
    payload->bytes = payload->first_bytes;
    payload->size = 0;
    payload->capacity = sizeof payload->first_bytes;
    payload->overflowed = payload->has_left_out = false;
}

void payload_finish(Payload *payload) {
    if (payload->bytes != payload->first_bytes)
        free(payload->bytes);
}

static bool grow(Payload *payload, size_t needed) {
    size_t capacity = needed > 2 * payload->capacity ? needed : 2 * payload->capacity;
    unsigned char *bytes = malloc(capacity);
    if (!bytes)
        return false;
    memcpy(bytes, payload->bytes, payload->size);
    payload_finish(payload);
    payload->bytes = bytes;
    payload->capacity = capacity;
    return true;
}

WireSpan payload_reserve(Payload *payload, size_t count, size_t element_size) {
    size_t size = (count * element_size + 7) & ~(size_t)7;
    size_t needed = payload->size + size;
    if (needed > PAYLOAD_LIMIT || (needed > payload->capacity && !grow(payload, needed))) {
        payload->overflowed = true;
        return (WireSpan){0};
    }
    WireSpan span = {(uint32_t)payload->size, (uint32_t)count};
    memset(payload->bytes + payload->size, 0, size);
    payload->size = needed;
    return span;
}

WireSpan payload_reserve_bulk(Payload *payload, size_t count, size_t element_size) {
    if (count <= LIMIT_BULK_BYTES && payload->size + count * element_size <= LIMIT_BULK_BYTES)
        return payload_reserve(payload, count, element_size);
    payload->has_left_out = true;
    return (WireSpan){POINTER_FAULT_TOO_LARGE, 0};
}

void payload_put(Payload *payload, WireSpan span, size_t index, const void *element,
                 size_t element_size) {
    if (index < span.count)
        memcpy(payload->bytes + span.offset + index * element_size, element, element_size);
}

WireSpan payload_add(Payload *payload, const void *elements, size_t count, size_t element_size) {
    WireSpan span = payload_reserve(payload, count, element_size);
    if (span.count)
        memcpy(payload->bytes + span.offset, elements, count * element_size);
    return span;
}

static size_t readable_length(const char *text, size_t limit) {
    size_t length = 0;
    while (text && length < limit) {
        bool new_page = length == 0 || (uintptr_t)(text + length) % PROBE_STRIDE == 0;
        if ((new_page && !os_readable(text + length, 1)) || !text[length])
            break;
        length++;
    }
    return length;
}

WireSpan payload_add_text(Payload *payload, const char *text, size_t limit) {
    return payload_add(payload, text, readable_length(text, limit), 1);
}

WireSpan payload_add_strings(Payload *payload, const char *const *strings, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += readable_length(strings[i], PAYLOAD_LIMIT) + 1;
    WireSpan span = payload_reserve(payload, total, 1);
    size_t used = 0;
    for (size_t i = 0; i < count && used < span.count; i++) {
        size_t length = readable_length(strings[i], span.count - used - 1);
        if (length)
            memcpy(payload->bytes + span.offset + used, strings[i], length);
        used += length + 1;
    }
    return span;
}
