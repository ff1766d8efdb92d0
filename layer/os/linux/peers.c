// Processes that are not our children.
#include "os/linux/linux.h"

#include <stdio.h>
#include <stdlib.h>

// Reads the state (field 3) and the start time (field 22) from /proc/ID/stat.
bool read_process_status(int id, char *state, uint64_t *start_time) {
    char path[32];
    char text[1024];
    (void)snprintf(path, sizeof path, "/proc/%d/stat", id);
    const char *field = read_start_of_file(path, text, sizeof text) ? strrchr(text, ')') : NULL;
    if (!field || !field[1])
        return false;
    *state = field[2];
    for (int number = 2; field && number < 22; number++)
        field = strchr(field + 1, ' ');
    *start_time = field ? strtoull(field, NULL, 10) : 0;
    return true;
}

bool os_is_running(const OsProcess *process) {
    KEEP_ERRNO;
    char state = 0;
    uint64_t start_time = 0;
    if (read_process_status(process->id, &state, &start_time))
        return state != 'Z' && start_time == process->start_time;
    return kill(process->id, 0) == 0 || errno != ESRCH;
}

void os_kill(const OsProcess *process) {
    KEEP_ERRNO;
    // The whole group, since the checker may be running a symboliser.
    if (process->id > 1 && process->start_time && os_is_running(process))
        kill(-process->id, SIGKILL);
}

void *os_map_shared_memory_of(const OsProcess *process, size_t size) {
    KEEP_ERRNO;
    char path[64];
    (void)snprintf(path, sizeof path, "/proc/%d/fd/%d", process->id, OS_SHARED_MEMORY_DESCRIPTOR);
    int descriptor = os_is_running(process) ? open_file(path, O_RDWR, 0) : -1;
    struct stat status;
    bool fits = read_open_status(descriptor, &status) && (size_t)status.st_size == size;
    void *memory = fits ? map_shared(NULL, size, descriptor) : NULL;
    os_close(descriptor);
    return memory;
}
