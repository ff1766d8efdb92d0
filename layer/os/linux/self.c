// The program's own process: its threads, and the shim's lock.
#include "os/linux/keep_errno.h"
#include "os/os.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void (*fork_handler)(void);
static _Thread_local uint32_t thread_id;

void os_lock(void) {
    pthread_mutex_lock(&lock);
}

bool os_try_lock(int milliseconds) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    int64_t nanoseconds = deadline.tv_nsec + (int64_t)milliseconds * 1000000;
    deadline.tv_sec += nanoseconds / 1000000000;
    deadline.tv_nsec = nanoseconds % 1000000000;
    return pthread_mutex_timedlock(&lock, &deadline) == 0;
}

void os_unlock(void) {
    pthread_mutex_unlock(&lock);
}

static void after_fork_in_child(void) {
    thread_id = 0;
    fork_handler();
    os_unlock();
}

void os_on_fork(void (*in_child)(void)) {
    fork_handler = in_child;
    pthread_atfork(os_lock, os_unlock, after_fork_in_child);
}

uint32_t os_process_id(void) {
    return (uint32_t)getpid();
}

uint32_t os_thread_id(void) {
    if (!thread_id)
        thread_id = (uint32_t)syscall(SYS_gettid);
    return thread_id;
}

void os_thread_name(char name[OS_THREAD_NAME_BYTES]) {
    KEEP_ERRNO;
    memset(name, 0, OS_THREAD_NAME_BYTES);
    prctl(PR_GET_NAME, name);
}

const char *os_program_name(void) {
    return program_invocation_short_name;
}

char **os_environment(void) {
    static char *none[] = {NULL};
    return environ ? environ : none;
}

bool os_current_directory(char path[OS_PATH_BYTES]) {
    KEEP_ERRNO;
    return getcwd(path, OS_PATH_BYTES) != NULL;
}

bool os_is_privileged(void) {
    KEEP_ERRNO;
    return getauxval(AT_SECURE) != 0;
}

void os_debug_break(void) {
    (void)raise(SIGTRAP);
}
