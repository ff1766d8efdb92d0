#include "shadow/commands/seen.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 32,
    // Clearing a table with this many slots for each digest costs more than growing a new one.
    TOO_SPARSE = 64
};

static bool grow(Seen *seen) {
    size_t capacity = seen->capacity ? 4 * seen->capacity : FIRST_CAPACITY;
    Seen larger = {calloc(capacity, sizeof *seen->slots), capacity, seen->count};
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < seen->capacity; i++) {
        if (seen->slots[i])
            *seen_slot(&larger, seen->slots[i]) = seen->slots[i];
    }
    free(seen->slots);
    *seen = larger;
    return true;
}

void seen_add(Seen *seen, uint64_t digest) {
    if (2 * seen->count >= seen->capacity && !grow(seen))
        return;
    *seen_slot(seen, digest) = digest;
    seen->count++;
}

void seen_clear(Seen *seen) {
    if (seen->capacity > TOO_SPARSE * (seen->count + 1)) {
        free(seen->slots);
        *seen = (Seen){0};
    } else if (seen->count)
        memset(seen->slots, 0, seen->capacity * sizeof *seen->slots);
    seen->count = 0;
}
