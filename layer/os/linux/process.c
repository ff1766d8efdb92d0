// Starting the checker without the program noticing.
#include "os/linux/linux.h"

#include <dirent.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

// glibc's other name for clone. Sanitizers intercept the usual one, and take it for a fork.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
extern int __clone(int (*function)(void *), void *stack, int flags, void *argument, ...);

// The helpers below share our memory but run on stacks that no sanitizer knows.
#define UNINSTRUMENTED __attribute__((no_sanitize("address", "thread", "undefined")))

enum {
    HELPER_STACK_BYTES = 64 * 1024,
    FIRST_OTHER_DESCRIPTOR = OS_PARENT_DESCRIPTOR + 1
};

char os_last_words_path[OS_PATH_BYTES];

typedef struct Launch {
    char *const *arguments;
    char *const *environment;
    int shared_memory, parent;
    long descriptor_limit;
    char *second_stack;
    int id, error;
} Launch;

// Returns whether /proc listed them all.
UNINSTRUMENTED static bool close_listed_descriptors(void) {
    long folder = syscall(SYS_openat, AT_FDCWD, "/proc/self/fd", O_RDONLY | O_CLOEXEC);
    _Alignas(struct dirent64) char entries[4096];
    long size = 0;
    while ((size = syscall(SYS_getdents64, folder, entries, sizeof entries)) > 0) {
        for (long at = 0; at < size;) {
            const struct dirent64 *entry = (const void *)(entries + at);
            long descriptor = 0;
            for (const char *digit = entry->d_name; *digit >= '0'; digit++)
                descriptor = descriptor * 10 + (*digit - '0');
            if (descriptor >= FIRST_OTHER_DESCRIPTOR && descriptor != folder)
                syscall(SYS_close, descriptor);
            at += entry->d_reclen;
        }
    }
    return size == 0;
}

UNINSTRUMENTED static void arrange_descriptors(const Launch *launch) {
    // Out of the way first: in a program with closed streams they may have any number.
    long memory = syscall(SYS_fcntl, launch->shared_memory, F_DUPFD, FIRST_OTHER_DESCRIPTOR);
    long parent = syscall(SYS_fcntl, launch->parent, F_DUPFD, FIRST_OTHER_DESCRIPTOR);
    for (int descriptor = 0; descriptor < FIRST_OTHER_DESCRIPTOR; descriptor++)
        syscall(SYS_close, descriptor);
    for (int stream = 0; stream <= STDERR_FILENO; stream++)
        syscall(SYS_openat, AT_FDCWD, "/dev/null", O_RDWR);
    syscall(SYS_dup3, memory, OS_SHARED_MEMORY_DESCRIPTOR, 0);
    syscall(SYS_dup3, parent, OS_PARENT_DESCRIPTOR, 0);
    if (syscall(SYS_close_range, FIRST_OTHER_DESCRIPTOR, ~0U, 0) == 0 || close_listed_descriptors())
        return;
    for (long descriptor = FIRST_OTHER_DESCRIPTOR; descriptor < launch->descriptor_limit;
         descriptor++)
        syscall(SYS_close, descriptor);
}

// Node would do this itself, but a version manager's script may run first. Signals are blocked
// until here, so no handler of the program runs; ignoring one first drops it if it is pending.
UNINSTRUMENTED static void reset_signals(void) {
    // The kernel's struct sigaction: the handler, then flags, restorer and mask.
    static const uintptr_t ignore[8] = {(uintptr_t)SIG_IGN};
    static const uintptr_t zeros[8] = {0};
    for (int number = 1; number < _NSIG; number++) {
        syscall(SYS_rt_sigaction, number, ignore, NULL, _NSIG / 8);
        syscall(SYS_rt_sigaction, number, zeros, NULL, _NSIG / 8);
    }
    syscall(SYS_rt_sigprocmask, SIG_SETMASK, zeros, NULL, _NSIG / 8);
}

UNINSTRUMENTED static int become_checker(void *data) {
    Launch *launch = data;
    syscall(SYS_setsid);
    syscall(SYS_chdir, "/");
    arrange_descriptors(launch);
    reset_signals();
    syscall(SYS_execve, launch->arguments[0], launch->arguments, launch->environment);
    launch->error = errno;
    return 1;
}

UNINSTRUMENTED static int start_and_abandon(void *data) {
    Launch *launch = data;
    launch->id =
        __clone(become_checker, launch->second_stack, CLONE_VM | CLONE_VFORK | SIGCHLD, launch);
    if (launch->id < 0)
        launch->error = errno;
    else if (launch->error)
        syscall(SYS_wait4, launch->id, NULL, 0, NULL);
    return 0;
}

// The go-between has no exit signal, which hides it from SIGCHLD and from wait(). Its child is
// orphaned at once, and must not come back to us as a subreaper's would.
static void launch_through_go_between(Launch *launch, char *first_stack) {
    sigset_t all;
    sigset_t mask;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &mask);
    int subreaper = 0;
    prctl(PR_GET_CHILD_SUBREAPER, &subreaper);
    if (subreaper)
        prctl(PR_SET_CHILD_SUBREAPER, 0);
    int go_between = __clone(start_and_abandon, first_stack, CLONE_VM | CLONE_VFORK, launch);
    // qemu starts no process without that signal.
    if (go_between < 0 && errno == EINVAL)
        go_between =
            __clone(start_and_abandon, first_stack, CLONE_VM | CLONE_VFORK | SIGCHLD, launch);
    if (go_between < 0)
        launch->error = errno;
    else
        syscall(SYS_wait4, go_between, NULL, __WALL, NULL);
    if (subreaper)
        prctl(PR_SET_CHILD_SUBREAPER, 1);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

int os_start_detached(char *const arguments[], char *const environment[], int shared_memory,
                      OsProcess *process) {
    KEEP_ERRNO;
    // Shared, because qemu and Valgrind give the helpers a copy of all other memory.
    Launch *launch =
        mmap(NULL, sizeof *launch, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (launch == MAP_FAILED)
        return ENOMEM;
    char *stacks = malloc((size_t)2 * HELPER_STACK_BYTES);
    *launch = (Launch){
        .arguments = arguments,
        .environment = environment,
        .shared_memory = shared_memory,
        .parent = (int)syscall(SYS_pidfd_open, getpid(), 0),
        .descriptor_limit = sysconf(_SC_OPEN_MAX),
        .error = stacks ? 0 : ENOMEM,
    };
    if (stacks) {
        launch->second_stack = stacks + (size_t)2 * HELPER_STACK_BYTES;
        launch_through_go_between(launch, stacks + HELPER_STACK_BYTES);
    }
    os_close(launch->parent);
    free(stacks);
    *process = (OsProcess){.id = launch->id};
    int error = launch->error;
    munmap(launch, sizeof *launch);
    char state = 0;
    if (!error)
        read_process_status(process->id, &state, &process->start_time);
    return error;
}
