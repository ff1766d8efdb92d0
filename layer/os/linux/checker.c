// The checker's process. This is not part of the shim.
#include "os/checker_os.h"
#include "os/linux/linux.h"

#include <poll.h>
#include <stdio.h>

enum {
    POLL_MILLISECONDS = 100
};

static struct {
    int id, descriptor;
    void (*ended)(void);
} watched;

void *os_map_inherited_memory(size_t size) {
    return map_shared(NULL, size, OS_SHARED_MEMORY_DESCRIPTOR);
}

bool os_renew_inherited_memory(void *memory, size_t size, OsProcess *self) {
    char state = 0;
    self->id = getpid();
    // Behind a version manager's script, another process leads the group.
    if (getpgrp() != self->id || !read_process_status(self->id, &state, &self->start_time))
        return false;
    void *elsewhere = NULL;
    int descriptor = os_create_shared_memory(size, &elsewhere);
    if (descriptor < 0)
        return false;
    os_unmap(elsewhere, size);
    bool is_renewed =
        dup2(descriptor, OS_SHARED_MEMORY_DESCRIPTOR) >= 0 && map_shared(memory, size, descriptor);
    close(descriptor);
    return is_renewed;
}

static void wait_on_descriptor(int descriptor) {
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    while (poll(&wanted, 1, -1) < 0 && errno == EINTR)
        continue;
    close(descriptor);
}

// For kernels and sandboxes without pidfd_open.
static void poll_for_end(int id) {
    char path[32];
    (void)snprintf(path, sizeof path, "/proc/%d/exe", id);
    // A zombie still takes signals, but has no executable any more.
    bool has_proc = access("/proc/self/exe", F_OK) == 0;
    while ((kill(id, 0) == 0 || errno != ESRCH) &&
           !(has_proc && access(path, F_OK) != 0 && errno == ENOENT))
        os_sleep(POLL_MILLISECONDS);
}

static void *watch(void *unused) {
    if (watched.descriptor >= 0)
        wait_on_descriptor(watched.descriptor);
    else
        poll_for_end(watched.id);
    watched.ended();
    return unused;
}

// Without pidfd_open the shim passes nothing, and Node has since used the number for something
// else.
static int parent_descriptor(void) {
    char path[32];
    char target[64] = {0};
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", OS_PARENT_DESCRIPTOR);
    bool is_passed = readlink(path, target, sizeof target - 1) > 0 && strstr(target, "pidfd");
    return is_passed ? OS_PARENT_DESCRIPTOR : -1;
}

bool os_watch_process(int id, bool is_parent, void (*ended)(void)) {
    watched.id = id;
    watched.descriptor = is_parent ? parent_descriptor() : (int)syscall(SYS_pidfd_open, id, 0);
    watched.ended = ended;
    pthread_t thread;
    return pthread_create(&thread, NULL, watch, NULL) == 0 && pthread_detach(thread) == 0;
}

void os_end_self_and_children(void) {
    kill(0, SIGKILL);
}
