// What the files of this folder share.
#pragma once

#include "os/os.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

// The headers of older systems lack these. The numbers are the same on every processor.
#ifndef SYS_pidfd_open
#define SYS_pidfd_open 434
#endif
#ifndef SYS_close_range
#define SYS_close_range 436
#endif

// Descriptors as the checker finds them.
enum {
    OS_SHARED_MEMORY_DESCRIPTOR = 3,
    OS_PARENT_DESCRIPTOR = 4
};

// glibc has had `stat` and `fstat` as functions only since 2.33.
static inline bool read_status(const char *path, struct stat *status) {
    return syscall(SYS_newfstatat, AT_FDCWD, path, status, 0) == 0;
}

static inline bool read_open_status(int descriptor, struct stat *status) {
    return syscall(SYS_fstat, descriptor, status) == 0;
}

// Unlike `open`, this is no cancellation point.
static inline int open_file(const char *path, int flags, int mode) {
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC, mode);
}

static inline void restore_errno(const int *saved) {
    errno = *saved;
}

// Restores errno when the enclosing block ends: it belongs to the program.
#define KEEP_ERRNO __attribute__((cleanup(restore_errno), unused)) const int saved_errno = errno

// Returns the thread's mask so far.
sigset_t defer_signals(void);
void resume_signals(const sigset_t *before);

// False if the file cannot be opened.
bool read_start_of_file(const char *path, char *text, size_t size);
// At `address` unless that is NULL. Returns NULL on failure.
void *map_shared(void *address, size_t size, int descriptor);
bool read_process_status(int id, char *state, uint64_t *start_time);
// The folder of the shim as the loader named it, which may hold only a link.
extern char named_library_directory[OS_PATH_BYTES];
