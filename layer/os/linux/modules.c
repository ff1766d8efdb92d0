// The libraries in this process, and the stack that runs through them.
#include "os/linux/linux.h"

#include <execinfo.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>

// Until the enclosing block ends. The dynamic linker holds a lock while it lists the modules, and a
// child that a signal handler forks meanwhile could never take that again.
#define DEFER_SIGNALS                                                                              \
    __attribute__((cleanup(resume_signals), unused)) const sigset_t mask = defer_signals()

char os_library_directory[OS_PATH_BYTES];
char named_library_directory[OS_PATH_BYTES];

static void drop_file_name(char *path) {
    char *slash = strrchr(path, '/');
    *(slash ? slash : path) = '\0';
}

// dladdr would do, but older systems keep it in a library of its own. The module's `start` holds
// the address sought, until the module is found. Its path is then as the dynamic linker has it.
static int match_module(struct dl_phdr_info *info, size_t size, void *data) {
    (void)size;
    OsModule *module = data;
    for (int i = 0; i < info->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &info->dlpi_phdr[i];
        uintptr_t start = info->dlpi_addr + segment->p_vaddr;
        if (segment->p_type != PT_LOAD || module->start - start >= segment->p_memsz)
            continue;
        module->start = start;
        module->end = start + segment->p_memsz;
        module->bias = info->dlpi_addr;
        (void)snprintf(module->path, sizeof module->path, "%s", info->dlpi_name);
        return 1;
    }
    return 0;
}

// At load time, because the path may be relative and the program may change directory.
__attribute__((constructor)) static void locate_self(void) {
    KEEP_ERRNO;
    OsModule self = {.start = (uintptr_t)os_library_directory};
    if (!dl_iterate_phdr(match_module, &self) || !realpath(self.path, os_library_directory))
        return;
    drop_file_name(os_library_directory);
    drop_file_name(self.path);
    if (!realpath(self.path, named_library_directory))
        named_library_directory[0] = '\0';
    // The first backtrace loads the unwinder, which must not happen under the shim's lock.
    void *frame = NULL;
    backtrace(&frame, 1);
}

bool os_find_module(uintptr_t address, OsModule *module) {
    KEEP_ERRNO;
    DEFER_SIGNALS;
    module->start = address;
    if (!dl_iterate_phdr(match_module, module))
        return false;
    // The program itself has no name there.
    char *path = module->path;
    char real[OS_PATH_BYTES];
    if (path[0] != '/' && realpath(path[0] ? path : "/proc/self/exe", real))
        (void)snprintf(path, OS_PATH_BYTES, "%s", real);
    else if (!path[0])
        (void)snprintf(path, OS_PATH_BYTES, "%s", os_program_name());
    return true;
}

static int read_unload_count(struct dl_phdr_info *info, size_t size, void *count) {
    (void)size;
    *(uint64_t *)count = info->dlpi_subs;
    return 1;
}

uint64_t os_unload_count(void) {
    DEFER_SIGNALS;
    uint64_t count = 0;
    dl_iterate_phdr(read_unload_count, &count);
    return count;
}

int os_stack(void **frames, int capacity) {
    KEEP_ERRNO;
    DEFER_SIGNALS;
    return backtrace(frames, capacity);
}
