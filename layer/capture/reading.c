#include "capture/reading.h"

#include "os/os.h"

_Atomic uintptr_t trusted_pages[TRUSTED_PAGES];

bool probe_and_trust(const void *address, size_t size) {
    uintptr_t start = (uintptr_t)address;
    if (start + size < start)
        return false;
    for (uintptr_t at = start; at < start + size; at = ((at >> PAGE_BITS) + 1) << PAGE_BITS) {
        uintptr_t page = at >> PAGE_BITS;
        _Atomic uintptr_t *trusted = &trusted_pages[page % TRUSTED_PAGES];
        if (atomic_load_explicit(trusted, memory_order_relaxed) == page + 1)
            continue;
        if (!os_readable((const void *)at, 1))
            return false;
        atomic_store_explicit(trusted, page + 1, memory_order_relaxed);
    }
    return true;
}

const void *find_link(const void *chain, uint32_t type, size_t size) {
    for (Walk walk = {.next = chain, .budget = LIMIT_CHAIN_LINKS}; walk_trusting(&walk);) {
        if (walk.type == type)
            return may_read(walk.link, size) ? walk.link : NULL;
    }
    return NULL;
}
