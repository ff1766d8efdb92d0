// Processes that are not our children.
#include "os/linux/linux.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>

// Reads the state (field 3) and the start time (field 22) from /proc/ID/stat.
bool read_process_status(int id, char *state, uint64_t *start_time) {
    char text[1024];
    (void)snprintf(text, sizeof text, "/proc/%d/stat", id);
    int descriptor = (int)syscall(SYS_openat, AT_FDCWD, text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    long size = syscall(SYS_read, descriptor, text, sizeof text - 1);
    os_close(descriptor);
    text[size > 0 ? size : 0] = '\0';
    const char *field = strrchr(text, ')');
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

// The checker writes through its descriptor.
void os_take_last_words(char *text, size_t size) {
    (void)size;
    text[0] = '\0';
}

void *os_map_shared_memory_of(const OsProcess *process, size_t size) {
    KEEP_ERRNO;
    char path[64];
    (void)snprintf(path, sizeof path, "/proc/%d/fd/%d", process->id, OS_SHARED_MEMORY_DESCRIPTOR);
    int descriptor =
        os_is_running(process) ? (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return NULL;
    struct stat status;
    void *memory = read_open_status(descriptor, &status) && (size_t)status.st_size == size
                       ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0)
                       : MAP_FAILED;
    os_close(descriptor);
    if (memory == MAP_FAILED)
        return NULL;
    madvise(memory, size, MADV_DONTDUMP);
    return memory;
}
