// Under `vkpool run`, a checker whose program has ended offers itself to the next, which saves
// starting Node. src/checker/process/idle.ts is the other half.
#pragma once

#include "channel/shared.h"

// Names the stem of the offers that suit this process: those of checkers that were started the same
// way, and that see the same files and processes.
void choose_offers(char stem[RUN_MARK_BYTES], const char *run_folder, const char *node,
                   const char *script);
// Returns the memory of a checker that now serves this process, or NULL if none is idle.
Shared *adopt_checker(const char *offers, const char *run_mark, OsProcess *checker);
