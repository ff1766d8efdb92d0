#pragma once

#include <errno.h>

static inline void restore_errno(const int *saved) {
    errno = *saved;
}

// Restores errno when the enclosing block ends: it belongs to the program.
#define KEEP_ERRNO __attribute__((cleanup(restore_errno), unused)) const int saved_errno = errno
