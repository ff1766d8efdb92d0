// What programs do to their own process.
#include "actor.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    NEVER_OPEN = 900,
    DESCRIPTORS_TO_CLOSE = 1024
};

// Prints the process id, and waits for a byte from the test.
static void pause_for_test(uint32_t count) {
    (void)count;
    char byte = 0;
    REQUIRE(dprintf(STDOUT_FILENO, "paused %d\n", getpid()) > 0);
    REQUIRE(read(STDIN_FILENO, &byte, 1) == 1);
}

static void run_children(uint32_t count, void (*in_child)(void)) {
    for (uint32_t i = 0; i < count; i++) {
        pid_t child = fork();
        if (child == 0) {
            in_child();
            exit(0);
        }
        int status = -1;
        REQUIRE(wait(&status) == child && status == 0);
    }
}

static void do_nothing(void) {}

static void exec_true(void) {
    REQUIRE(execlp("true", "true", NULL) == 0);
}

static void use_own_device(void) {
    open_device(1);
    make_mistakes(1);
    close_device(1);
}

static void fork_and_exit(uint32_t count) {
    run_children(count, do_nothing);
}

static void fork_and_exec(uint32_t count) {
    run_children(count, exec_true);
}

static void fork_and_open(uint32_t count) {
    run_children(count, use_own_device);
}

// The child takes the remaining steps.
static void become_daemon(uint32_t count) {
    (void)count;
    if (fork() != 0)
        exit(0);
}

// The new image takes the remaining steps.
static void exec_self(uint32_t count) {
    (void)count;
    REQUIRE(execv("/proc/self/exe", remaining_steps - 1) == 0);
}

static volatile sig_atomic_t child_signals;

static void note_signal(int number) {
    if (number == SIGCHLD)
        child_signals = 1;
}

// Without SA_RESTART, so that the signal interrupts system calls.
static void catch_signal(int number) {
    REQUIRE(sigaction(number, &(struct sigaction){.sa_handler = note_signal}, NULL) == 0);
}

static void watch_children(uint32_t count) {
    (void)count;
    catch_signal(SIGCHLD);
}

static void require_no_children(uint32_t count) {
    (void)count;
    REQUIRE(waitpid(-1, NULL, WNOHANG | __WALL) == -1 && errno == ECHILD);
    REQUIRE(!child_signals);
}

static void ignore_children(uint32_t count) {
    (void)count;
    REQUIRE(signal(SIGCHLD, SIG_IGN) != SIG_ERR);
}

static void become_subreaper(uint32_t count) {
    (void)count;
    REQUIRE(prctl(PR_SET_CHILD_SUBREAPER, 1) == 0);
}

static void block_signals(uint32_t count) {
    (void)count;
    sigset_t all;
    sigfillset(&all);
    REQUIRE(sigprocmask(SIG_SETMASK, &all, NULL) == 0);
}

static void start_timer(uint32_t microseconds) {
    catch_signal(SIGALRM);
    struct timeval period = {.tv_usec = microseconds};
    REQUIRE(setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL) == 0);
}

static void close_descriptors(uint32_t first) {
    for (int descriptor = (int)first; descriptor < DESCRIPTORS_TO_CLOSE; descriptor++)
        close(descriptor);
}

// The checker inherits this filter, and dies if it closes a number that was never open.
static void forbid_close_range(uint32_t count) {
    (void)count;
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_close_range, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_close, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, NEVER_OPEN, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog program = {sizeof filter / sizeof *filter, filter};
    REQUIRE(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    REQUIRE(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0);
}

// Below NEVER_OPEN, and without close-on-exec.
static void open_descriptors(uint32_t count) {
    int zero = open("/dev/zero", O_RDONLY);
    for (int i = 1; i <= (int)count; i++)
        REQUIRE(dup2(zero, NEVER_OPEN - i) >= 0);
}

static void limit_descriptors(uint32_t count) {
    REQUIRE(setrlimit(RLIMIT_NOFILE, &(struct rlimit){count, count}) == 0);
}

static void break_stderr(uint32_t count) {
    (void)count;
    int ends[2] = {-1, -1};
    REQUIRE(signal(SIGPIPE, SIG_DFL) != SIG_ERR && pipe(ends) == 0);
    REQUIRE(dup2(ends[1], STDERR_FILENO) == STDERR_FILENO && close(ends[0]) == 0);
}

static void change_directory(uint32_t count) {
    (void)count;
    REQUIRE(chdir("/") == 0);
}

static void limit_file_size(uint32_t bytes) {
    REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, bytes}) == 0);
}

static uint32_t late_mistakes;

static void make_late_mistakes(uint32_t count) {
    late_mistakes = count;
}

// This runs after every atexit handler, and so after the destructors of C++ statics too.
__attribute__((destructor)) static void destroy_statics(void) {
    if (!late_mistakes)
        return;
    make_mistakes(late_mistakes);
    close_device(1);
}

const Step process_steps[] = {
    {"pause", pause_for_test},
    {"fork-exit", fork_and_exit},
    {"fork-exec", fork_and_exec},
    {"fork-open", fork_and_open},
    {"daemon", become_daemon},
    {"exec", exec_self},
    {"watch-children", watch_children},
    {"no-children", require_no_children},
    {"ignore-children", ignore_children},
    {"subreaper", become_subreaper},
    {"block-signals", block_signals},
    {"timer", start_timer},
    {"close-from", close_descriptors},
    {"no-close-range", forbid_close_range},
    {"descriptors", open_descriptors},
    {"limit-descriptors", limit_descriptors},
    {"break-stderr", break_stderr},
    {"chdir", change_directory},
    {"limit-files", limit_file_size},
    {"late-mistakes", make_late_mistakes},
    {0},
};
