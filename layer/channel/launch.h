// Finding Node and the checker, and starting them.
#pragma once

#include "channel/shared.h"

// Adopts an idle checker, or starts a new one. `run_folder` and `run_mark` are empty outside
// `vkpool run`. Needs the lock. Returns NULL, or why there is no checker; `*shared` may be set even
// then.
const char *launch_checker(const char *run_folder, const char *run_mark, Shared **shared,
                           OsProcess *checker);
