// Reading what the driver is about to read, in calls too frequent for a system call to probe each
// pointer. A page that passed once is trusted from then on: if it has been unmapped since, the
// driver would fault on it as well.
#pragma once

#include "wire.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>

// The program's structures need not be aligned.
#define READ(type, address) (*(type *)memcpy(&(type){0}, address, sizeof(type)))

enum {
    TRUSTED_PAGES = 1024,
    PAGE_BITS = 12
};

// Each is a page's number plus 1.
extern _Atomic uintptr_t trusted_pages[TRUSTED_PAGES];

bool probe_and_trust(const void *address, size_t size);

// `size` must not be 0.
static inline bool may_read(const void *address, size_t size) {
    uintptr_t page = (uintptr_t)address >> PAGE_BITS;
    bool is_trusted = ((uintptr_t)address + size - 1) >> PAGE_BITS == page &&
                      atomic_load_explicit(&trusted_pages[page % TRUSTED_PAGES],
                                           memory_order_relaxed) == page + 1;
    return is_trusted || (address && probe_and_trust(address, size));
}

// `count` if the whole array may be read, else 0.
static inline uint32_t elements_to_read(const void *array, uint32_t count, size_t element_size) {
    return count && may_read(array, count * element_size) ? count : 0;
}

static inline bool may_read_all(const void *array, uint32_t count, size_t element_size) {
    return elements_to_read(array, count, element_size) == count;
}

// Zeros if it may not be read.
#define READ_OR_0(type, address) (may_read(address, sizeof(type)) ? READ(type, address) : (type){0})

// A walk along a pNext chain. The budget ends cycles.
typedef struct Walk {
    const void *next;
    int budget;
    const void *link;
    uint32_t type;
} Walk;

// Like walk_on in copier.h.
static inline bool walk_trusting(Walk *walk) {
    const char *link = walk->next;
    if (!link || walk->budget == 0 || !may_read(link, sizeof(void *[2])))
        return false;
    *walk = (Walk){READ(const void *, link + sizeof(void *)), walk->budget - 1, link,
                   READ(uint32_t, link)};
    return true;
}

// The first link of that type, if there is one and `size` bytes of it may be read.
const void *find_link(const void *chain, uint32_t type, size_t size);

// That link's contents, or zeros.
#define READ_LINK(type, chain, structure_type)                                                     \
    READ_OR_0(type, find_link(chain, structure_type, sizeof(type)))
