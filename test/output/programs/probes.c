// Prints what the shim's probes make of several kinds of memory.
#include "os/os.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void probe(const char *name, void *address, size_t size) {
    printf("%s %c%c\n", name, os_readable(address, size) ? 'r' : '-',
           os_writable(address, size) ? 'w' : '-');
}

int main(void) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 3 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    memset(pages, 'x', page);
    mprotect(pages + page, page, PROT_READ);
    mprotect(pages + 2 * page, page, PROT_NONE);
    probe("stack", &page, sizeof page);
    probe("unaligned", pages + 1, page - 1);
    probe("straddling", pages + page - 1, 2);
    probe("constant", pages + page, 1);
    probe("forbidden", pages + 2 * page, 1);
    probe("null", NULL, 1);
    return strspn(pages, "x") != page;
}
