#include "trailer.h"

#include "os.h"

#include <stdlib.h>
#include <string.h>

// Leaves room for the header and the largest fixed part of a record.
enum {
    TRAILER_LIMIT = LIMIT_RECORD_BYTES - 1024,
    PROBE_STRIDE = 4096
};

void trailer_init(Trailer *trailer) {
    trailer->bytes = trailer->first_bytes;
    trailer->size = 0;
    trailer->capacity = sizeof trailer->first_bytes;
    trailer->overflowed = false;
}

void trailer_finish(Trailer *trailer) {
    if (trailer->bytes != trailer->first_bytes)
        free(trailer->bytes);
}

static bool grow(Trailer *trailer, size_t needed) {
    size_t capacity = needed > 2 * trailer->capacity ? needed : 2 * trailer->capacity;
    unsigned char *bytes = malloc(capacity);
    if (!bytes)
        return false;
    memcpy(bytes, trailer->bytes, trailer->size);
    trailer_finish(trailer);
    trailer->bytes = bytes;
    trailer->capacity = capacity;
    return true;
}

WireSpan trailer_reserve(Trailer *trailer, size_t count, size_t element_size) {
    size_t size = (count * element_size + 7) & ~(size_t)7;
    size_t needed = trailer->size + size;
    if (needed > TRAILER_LIMIT || (needed > trailer->capacity && !grow(trailer, needed))) {
        trailer->overflowed = true;
        return (WireSpan){0};
    }
    WireSpan span = {(uint32_t)trailer->size, (uint32_t)count};
    memset(trailer->bytes + trailer->size, 0, size);
    trailer->size = needed;
    return span;
}

void trailer_put(Trailer *trailer, WireSpan span, size_t index, const void *element,
                 size_t element_size) {
    if (index < span.count)
        memcpy(trailer->bytes + span.offset + index * element_size, element, element_size);
}

WireSpan trailer_add(Trailer *trailer, const void *elements, size_t count, size_t element_size) {
    WireSpan span = trailer_reserve(trailer, count, element_size);
    if (span.count)
        memcpy(trailer->bytes + span.offset, elements, count * element_size);
    return span;
}

static size_t readable_length(const char *text, size_t limit) {
    size_t length = 0;
    while (length < limit) {
        bool new_page = length == 0 || (uintptr_t)(text + length) % PROBE_STRIDE == 0;
        if ((new_page && !os_readable(text + length, 1)) || !text[length])
            break;
        length++;
    }
    return length;
}

WireSpan trailer_add_text(Trailer *trailer, const char *text, size_t limit) {
    return trailer_add(trailer, text, text ? readable_length(text, limit) : 0, 1);
}

WireSpan trailer_add_strings(Trailer *trailer, const char *const *strings, size_t count,
                             bool (*wanted)(const char *)) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (strings[i] && (!wanted || wanted(strings[i])))
            total += readable_length(strings[i], TRAILER_LIMIT) + 1;
    }
    WireSpan span = trailer_reserve(trailer, total, 1);
    size_t used = 0;
    for (size_t i = 0; i < count && used < span.count; i++) {
        if (!strings[i] || (wanted && !wanted(strings[i])))
            continue;
        size_t length = readable_length(strings[i], span.count - used - 1);
        memcpy(trailer->bytes + span.offset + used, strings[i], length);
        used += length + 1;
    }
    return span;
}
