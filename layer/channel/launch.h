// Finding Node and the checker, and starting them.
#pragma once

#include "os/os.h"

typedef struct Installation {
    char node[OS_PATH_BYTES], script[OS_PATH_BYTES];
} Installation;

// On failure, these say why in `reason`.

bool find_installation(Installation *found, char *reason, size_t reason_size);
// `run_mark` and `offers` are empty outside `vkpool run`.
bool launch_checker(const Installation *found, int shared_memory, const char *run_mark,
                    const char *offers, OsProcess *checker, char *reason, size_t reason_size);
