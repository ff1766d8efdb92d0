// Changing the code that the program exits with, after all else that it does on its way out.
#include "os/linux/linux.h"

#include <stdlib.h>

static _Atomic int exit_code;
static _Atomic pid_t marked_process; // A forked child starts clean.
static atomic_bool is_exiting;

// glibc lets a handler exit anew: it runs the handlers that are left, and flushes the streams.
// Flushing here would wait for a thread that is reading stdin.
static void exit_anew(int status, void *unused) {
    (void)unused;
    if (marked_process == getpid() && status != exit_code)
        exit(exit_code);
}

static void quick_exit_anew(void) {
    if (marked_process == getpid())
        quick_exit(exit_code);
}

// A handler that is added now runs once every library's destructors have. Unlike atexit, on_exit
// does not tie it to this library's.
__attribute__((destructor)) static void prepare_exit(void) {
    is_exiting = true;
    if (marked_process)
        (void)on_exit(exit_anew, NULL);
}

void os_set_exit_code(int code) {
    KEEP_ERRNO;
    exit_code = code;
    if (atomic_exchange(&marked_process, getpid()))
        return;
    (void)at_quick_exit(quick_exit_anew);
    if (is_exiting)
        (void)on_exit(exit_anew, NULL);
}

void os_exit_if_overdue(void) {}

bool os_other_threads_are_gone(void) {
    return false;
}
