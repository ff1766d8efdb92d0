// The libraries in this process, and the stack that runs through them.
#include "os/linux/linux.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>

char os_library_directory[OS_PATH_BYTES];
char os_real_library_directory[OS_PATH_BYTES];

static void drop_file_name(char *path) {
    char *slash = strrchr(path, '/');
    *(slash ? slash : path) = '\0';
}

// At load time, because the path may be relative and the program may change directory.
__attribute__((constructor)) static void locate_self(void) {
    KEEP_ERRNO;
    Dl_info self;
    if (!dladdr(os_library_directory, &self) ||
        !realpath(self.dli_fname, os_real_library_directory))
        return;
    drop_file_name(os_real_library_directory);
    char named[OS_PATH_BYTES];
    (void)snprintf(named, sizeof named, "%s", self.dli_fname);
    drop_file_name(named);
    if (!realpath(named, os_library_directory))
        os_library_directory[0] = '\0';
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
        if (segment->p_type != PT_LOAD || module->start - start >= segment->p_memsz)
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
