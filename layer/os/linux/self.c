// The program's own process.
#include "os/linux/linux.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>

static sigset_t programs_mask;

sigset_t defer_signals(void) {
    sigset_t deferred;
    sigset_t before;
    sigfillset(&deferred);
    // A sandbox may answer system calls from this signal's handler.
    sigdelset(&deferred, SIGSYS);
    // A fault cannot wait, and would skip the program's crash handler.
    sigdelset(&deferred, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &deferred, &before);
    return before;
}

void resume_signals(const sigset_t *before) {
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

void os_defer_signals(void) {
    programs_mask = defer_signals();
}

void os_resume_signals(void) {
    resume_signals(&programs_mask);
}

// A raw call, because sanitizers would count the new mapping as a write by this thread.
void os_unshare_memory(void *memory, size_t size) {
    KEEP_ERRNO;
    if (syscall(SYS_mmap, memory, size, PROT_READ | PROT_WRITE,
                MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0L) != -1)
        madvise(memory, size, MADV_DONTDUMP);
}

uint32_t os_process_id(void) {
    return (uint32_t)getpid();
}

void os_thread_name(char name[OS_THREAD_NAME_BYTES]) {
    KEEP_ERRNO;
    memset(name, 0, OS_THREAD_NAME_BYTES);
    prctl(PR_GET_NAME, name);
}

const char *os_program_name(void) {
    return program_invocation_short_name;
}

char **os_environment(size_t *count) {
    for (*count = 0; environ && environ[*count];)
        ++*count;
    return environ;
}

const char *os_variable(const char *name) {
    return getenv(name);
}

bool os_current_directory(char path[OS_PATH_BYTES]) {
    KEEP_ERRNO;
    return getcwd(path, OS_PATH_BYTES) != NULL;
}

bool os_is_privileged(void) {
    KEEP_ERRNO;
    return getauxval(AT_SECURE) != 0;
}

static unsigned long long inode_of(const char *path) {
    struct stat status;
    return read_status(path, &status) ? status.st_ino : 0;
}

static unsigned long long digest_of_limits(void) {
    unsigned long long digest = 0;
    for (int resource = 0; resource < RLIM_NLIMITS; resource++) {
        struct rlimit limit = {0};
        getrlimit(resource, &limit);
        digest = (digest ^ limit.rlim_cur) * 0x100000001B3U;
    }
    return digest;
}

// The system call can read it only by changing it, which another thread might notice.
static unsigned long read_umask(void) {
    char status[256] = "";
    read_start_of_file("/proc/self/status", status, sizeof status);
    const char *line = strstr(status, "\nUmask:");
    return line ? strtoul(line + strlen("\nUmask:"), NULL, 8) : 0;
}

void os_describe_surroundings(char text[OS_SURROUNDINGS_BYTES]) {
    KEEP_ERRNO;
    (void)snprintf(text, OS_SURROUNDINGS_BYTES, "%u %u %llu %llu %llu %llu %llx %lo", geteuid(),
                   getegid(), inode_of("/"), inode_of("/proc/self/ns/mnt"),
                   inode_of("/proc/self/ns/pid"), inode_of("/proc/self/ns/user"),
                   digest_of_limits(), read_umask());
}

// Debuggers here show stderr, and have no channel of their own.
void os_tell_debugger(const char *text) {
    (void)text;
}

void os_debug_break(void) {
    (void)raise(SIGTRAP);
}
