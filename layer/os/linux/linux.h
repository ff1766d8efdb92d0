// What the files of this folder share.
#pragma once

#include "os/os.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static inline void restore_errno(const int *saved) {
    errno = *saved;
}

// Restores errno when the enclosing block ends: it belongs to the program.
#define KEEP_ERRNO __attribute__((cleanup(restore_errno), unused)) const int saved_errno = errno

bool read_process_status(int id, char *state, uint64_t *start_time);
