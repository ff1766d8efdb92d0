// The parts of a recording's scopes that no state id can hold, because they are counts or handles.
#pragma once

#include "capture/names.h"

typedef enum Region {
    REGION_LABEL,
    REGION_MARKER,
    REGION_COUNT
} Region;

// Of the labels or the markers in one recording.
typedef struct Balance {
    uint32_t open;
    uint32_t unmatched_ends; // Those that close what was opened before the recording.
} Balance;

// For a submit. Returns false if the queue has too few open.
static inline bool balance_pass(Balance balance, uint64_t *open_on_queue) {
    bool has_enough = *open_on_queue >= balance.unmatched_ends;
    *open_on_queue = (has_enough ? *open_on_queue - balance.unmatched_ends : 0) + balance.open;
    return has_enough;
}

typedef struct ActiveQueries {
    uint32_t count;
    struct {
        uint64_t pool;
        uint32_t query;
    } items[LIMIT_ACTIVE_QUERIES];
} ActiveQueries;

// Once full the list stays so, and only the checker knows the recording's queries.
static inline bool queries_are_full(const ActiveQueries *queries) {
    return queries->count == LIMIT_ACTIVE_QUERIES;
}

// Its place among them from 1, or 0 if it is not active.
uint32_t queries_find(const ActiveQueries *queries, uint64_t pool, uint32_t query);
void queries_begin(ActiveQueries *queries, uint64_t pool, uint32_t query);
void queries_end(ActiveQueries *queries, uint64_t pool, uint32_t query);
// Whether a command may reset or copy one of them.
bool queries_are_disturbed(const ActiveQueries *queries, const Names *names);
