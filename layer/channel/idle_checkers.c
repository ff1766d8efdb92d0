#include "channel/idle_checkers.h"

#include "build_id.h"

#include <stdio.h>
#include <stdlib.h>

// FNV-1a, with the terminator.
static uint64_t hash_text(uint64_t hash, const char *text) {
    do
        hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
    while (*text++);
    return hash;
}

void choose_offers(char stem[RUN_MARK_BYTES], const char *run_folder, const char *node,
                   const char *script) {
    char surroundings[OS_SURROUNDINGS_BYTES];
    os_describe_surroundings(surroundings);
    // The checker looks for a symboliser on PATH.
    const char *search = os_variable("PATH");
    const char *parts[] = {BUILD_ID, node, script, search ? search : "", surroundings};
    uint64_t hash = 0;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        hash = hash_text(hash, parts[i]);
    (void)snprintf(stem, RUN_MARK_BYTES, "%s/idle-%llx", run_folder, (unsigned long long)hash);
}

// An offer may be stale, or be read by two programs. The word in the memory decides.
static Shared *accept_offer(const char *path, const char *run_mark, OsProcess *checker) {
    char text[64];
    if (!os_take_file(path, text, sizeof text))
        return NULL;
    char *rest = NULL;
    checker->id = (int)strtol(text, &rest, 10);
    checker->start_time = strtoull(rest, NULL, 10);
    Shared *shared = os_map_shared_memory_of(checker, sizeof *shared);
    if (!shared)
        return NULL;
    if (!atomic_compare_exchange_strong(&shared->adopter, &(uint32_t){ADOPTER_WANTED},
                                        ADOPTER_ARRIVING)) {
        os_unmap(shared, sizeof *shared);
        return NULL;
    }
    (void)snprintf(shared->run_mark, sizeof shared->run_mark, "%s", run_mark);
    atomic_store(&shared->adopter, os_process_id());
    os_wake(&shared->adopter);
    return shared;
}

Shared *adopt_checker(const char *offers, const char *run_mark, OsProcess *checker) {
    Shared *shared = NULL;
    for (int slot = 0; !shared && slot < LIMIT_IDLE_CHECKERS; slot++) {
        char path[RUN_MARK_BYTES + 16];
        (void)snprintf(path, sizeof path, "%s.%d", offers, slot);
        shared = accept_offer(path, run_mark, checker);
    }
    return shared;
}
