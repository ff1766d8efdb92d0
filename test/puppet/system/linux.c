#include "system.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

char *end_of_readable_page(void) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED)
        return NULL;
    memset(pages, 'x', page);
    mprotect(pages, page, PROT_READ);
    mprotect(pages + page, page, PROT_NONE);
    return pages + page;
}

const void *library_symbol(const char *library, const char *name) {
    void *opened = dlopen(library, RTLD_NOW);
    return opened ? dlsym(opened, name) : NULL;
}

void name_this_thread(const char *name) {
    pthread_setname_np(pthread_self(), name);
}
