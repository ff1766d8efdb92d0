// The libraries in this process, and the stack that runs through them.
#include "os/linux/linux.h"

#include <execinfo.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>

char os_library_directory[OS_PATH_BYTES];
char named_library_directory[OS_PATH_BYTES];

static void drop_file_name(char *path) {
    char *slash = strrchr(path, '/');
    *(slash ? slash : path) = '\0';
}

static bool holds(const struct dl_phdr_info *info, const ElfW(Phdr) * segment, uintptr_t address) {
    return segment->p_type == PT_LOAD &&
           address - (info->dlpi_addr + segment->p_vaddr) < segment->p_memsz;
}

// dladdr would do, but older systems keep it in a library of its own.
static int copy_own_name(struct dl_phdr_info *info, size_t size, void *name) {
    (void)size;
    for (int i = 0; i < info->dlpi_phnum; i++) {
        if (holds(info, &info->dlpi_phdr[i], (uintptr_t)os_library_directory))
            return snprintf(name, OS_PATH_BYTES, "%s", info->dlpi_name) > 0;
    }
    return 0;
}

// At load time, because the path may be relative and the program may change directory.
__attribute__((constructor)) static void locate_self(void) {
    KEEP_ERRNO;
    char named[OS_PATH_BYTES];
    if (!dl_iterate_phdr(copy_own_name, named) || !realpath(named, os_library_directory))
        return;
    drop_file_name(os_library_directory);
    drop_file_name(named);
    if (!realpath(named, named_library_directory))
        named_library_directory[0] = '\0';
    // The first backtrace loads the unwinder, which must not happen under the shim's lock.
    void *frame = NULL;
    backtrace(&frame, 1);
}

// The module's `start` holds the address sought, until the module is found.
static int match_module(struct dl_phdr_info *info, size_t size, void *data) {
    (void)size;
    OsModule *module = data;
    for (int i = 0; i < info->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &info->dlpi_phdr[i];
        uintptr_t start = info->dlpi_addr + segment->p_vaddr;
        if (!holds(info, segment, module->start))
            continue;
        module->start = start;
        module->end = start + segment->p_memsz;
        module->bias = info->dlpi_addr;
        const char *name = info->dlpi_name[0] ? info->dlpi_name : "/proc/self/exe";
        if (name[0] == '/' && info->dlpi_name[0])
            (void)snprintf(module->path, sizeof module->path, "%s", name);
        else if (!realpath(name, module->path))
            (void)snprintf(module->path, sizeof module->path, "%s",
                           info->dlpi_name[0] ? name : os_program_name());
        return 1;
    }
    return 0;
}

bool os_find_module(uintptr_t address, OsModule *module) {
    KEEP_ERRNO;
    module->start = address;
    return dl_iterate_phdr(match_module, module) != 0;
}

static int read_unload_count(struct dl_phdr_info *info, size_t size, void *count) {
    (void)size;
    *(uint64_t *)count = info->dlpi_subs;
    return 1;
}

uint64_t os_unload_count(void) {
    uint64_t count = 0;
    dl_iterate_phdr(read_unload_count, &count);
    return count;
}

int os_stack(void **frames, int capacity) {
    KEEP_ERRNO;
    return backtrace(frames, capacity);
}
