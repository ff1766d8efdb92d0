#include "shadow/commands/scopes.h"

uint32_t queries_find(const ActiveQueries *queries, uint64_t pool, uint32_t query) {
    for (uint32_t i = 0; i < queries->count; i++) {
        if (queries->items[i].pool == pool && queries->items[i].query == query)
            return i + 1;
    }
    return 0;
}

void queries_begin(ActiveQueries *queries, uint64_t pool, uint32_t query) {
    if (queries_are_full(queries) || queries_find(queries, pool, query))
        return;
    queries->items[queries->count].pool = pool;
    queries->items[queries->count++].query = query;
}

void queries_end(ActiveQueries *queries, uint64_t pool, uint32_t query) {
    uint32_t place = queries_find(queries, pool, query);
    if (place && !queries_are_full(queries))
        memmove(&queries->items[place - 1], &queries->items[place],
                (queries->count-- - place) * sizeof *queries->items);
}

bool queries_are_disturbed(const ActiveQueries *queries, const Names *names) {
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        if (name->role == ROLE_IDLE_QUERIES && queries_are_full(queries))
            return true;
        for (uint32_t i = 0; name->role == ROLE_IDLE_QUERIES && i < queries->count; i++) {
            if (queries->items[i].pool == name->handle &&
                queries->items[i].query - (uint32_t)name->detail < name->detail >> 32)
                return true;
        }
    }
    return false;
}
