// Finding Node and starting the checker in it.
#pragma once

#include "os/os.h"

// `run_mark` is where the checker leaves its results for `vkpool run`, or empty. On failure,
// `reason` says what went wrong and how to mend it.
bool launch_checker(int shared_memory, const char *run_mark, OsProcess *checker, char *reason,
                    size_t reason_size);
