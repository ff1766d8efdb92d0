#include "clearance/steps.h"

#include "channel/channel.h"

#include <string.h>

// A full table overwrites old rows, which are then learnt again.
enum {
    ROW_COUNT = 4096,
    PROBES = 8
};

typedef struct Row {
    StepKey key;
    State next;
} Row;

typedef struct Step {
    StepKey key;
    State next;
    Buffer *buffer;
    Fence *fence;
} Step;

static Row rows[ROW_COUNT];
static uint32_t rows_generation = 1;

static size_t hash(const StepKey *key) {
    uint64_t words[sizeof *key / sizeof(uint64_t)];
    memcpy(words, key, sizeof words);
    uint64_t mixed = 0;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        mixed = (mixed ^ (mixed >> 29) ^ words[i]) * 0xBF58476D1CE4E5B9U;
    return (size_t)(mixed >> 32);
}

// The key's row, or else the one to put it in.
static Row *row_for(const StepKey *key, bool *found) {
    size_t home = hash(key);
    for (size_t probe = 0; probe < PROBES; probe++) {
        Row *row = &rows[(home + probe) % ROW_COUNT];
        *found = memcmp(&row->key, key, sizeof *key) == 0;
        if (*found || !row->key.state)
            return row;
    }
    static size_t turn;
    return &rows[(home + turn++ % PROBES) % ROW_COUNT];
}

void steps_init(Steps *steps) {
    payload_init(&steps->list);
    steps->must_ask = false;
}

void steps_finish(Steps *steps) {
    payload_finish(&steps->list);
}

void steps_add(Steps *steps, StepKey key, Buffer *buffer, Fence *fence) {
    if (!steps->must_ask)
        payload_add(&steps->list, &(Step){key, 0, buffer, fence}, 1, sizeof(Step));
    steps->must_ask |= !key.state || steps->list.overflowed;
}

void steps_add_fence(Steps *steps, StepKey key, Fence *fence) {
    key.state = fence && horizon_passed(&fence->horizon) ? state_id(fence->state) : 0;
    steps_add(steps, key, NULL, fence);
}

static size_t step_count(const Steps *steps) {
    return steps->must_ask ? 0 : steps->list.size / sizeof(Step);
}

bool steps_take(Steps *steps, State *reached) {
    // The checker of a forked child gives the same ids to other states.
    if (rows_generation != channel_generation()) {
        rows_generation = channel_generation();
        memset(rows, 0, sizeof rows);
    }
    Step *list = (Step *)steps->list.bytes;
    size_t count = step_count(steps);
    for (size_t i = 0; i < count; i++) {
        bool found = false;
        list[i].next = row_for(&list[i].key, &found)->next;
        if (!found)
            return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (list[i].buffer)
            buffer_set_state(list[i].buffer, list[i].next);
        if (list[i].fence)
            list[i].fence->state = list[i].next;
        *reached = list[i].next;
    }
    return count > 0;
}

void steps_learn(const Steps *steps, State created) {
    const Step *list = (const Step *)steps->list.bytes;
    for (size_t i = 0; i < step_count(steps); i++) {
        State next = created;
        if (list[i].buffer)
            next = buffer_state(list[i].buffer);
        if (list[i].fence)
            next = list[i].fence->state;
        bool found = false;
        *row_for(&list[i].key, &found) = (Row){list[i].key, next};
    }
}
