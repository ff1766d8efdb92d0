// Probing and sharing memory.
#include "os/linux/linux.h"

#include <linux/futex.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/uio.h>

enum {
    SMALLEST_PAGE = 4096
};

static _Thread_local struct {
    bool known;
    uintptr_t low, high;
} stack;

static void find_stack(void) {
    KEEP_ERRNO;
    stack.known = true;
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0)
        return;
    void *low = NULL;
    size_t size = 0;
    if (pthread_attr_getstack(&attributes, &low, &size) == 0) {
        stack.low = (uintptr_t)low;
        stack.high = stack.low + size;
    }
    pthread_attr_destroy(&attributes);
}

// Most info structures lie in a caller's frame, and need no system call. A fiber runs on a stack
// other than the thread's, and fails the first test.
static bool is_in_callers_frames(uintptr_t start, uintptr_t end) {
    if (!stack.known)
        find_stack();
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    return here >= stack.low && start >= here && end <= stack.high;
}

// A requeue of no waiters only reads the word. Unlike process_vm_readv, no sandbox forbids futex.
static bool futex_can_read(uintptr_t address) {
    static uint32_t nowhere;
    long result =
        syscall(SYS_futex, address & ~(uintptr_t)3, FUTEX_CMP_REQUEUE_PRIVATE, 0, 0, &nowhere, 0);
    return result >= 0 || errno != EFAULT;
}

// The kernel adds 0 to the word, atomically. It wakes a waiter there only if the comparison holds,
// so that is with an unlikely value.
static bool futex_can_write(uintptr_t address) {
    static uint32_t nowhere;
    long result = syscall(SYS_futex, &nowhere, FUTEX_WAKE_OP_PRIVATE, 0, 0, address & ~(uintptr_t)3,
                          FUTEX_OP(FUTEX_OP_ADD, 0, FUTEX_OP_CMP_EQ, 0x7a5));
    return result >= 0 || errno != EFAULT;
}

static bool vm_can_read(uintptr_t address) {
    char byte = 0;
    struct iovec local = {&byte, 1};
    struct iovec remote = {(void *)address, 1};
    return syscall(SYS_process_vm_readv, getpid(), &local, 1, &remote, 1, 0) == 1 ||
           errno != EFAULT;
}

typedef bool (*Probe)(uintptr_t address);
static Probe can_read, can_write;

// Emulators may answer the futex call without reading.
__attribute__((constructor)) static void choose_probes(void) {
    KEEP_ERRNO;
    can_read = futex_can_read(sizeof(void *)) ? vm_can_read : futex_can_read;
    can_write = futex_can_write(sizeof(void *)) ? can_read : futex_can_write;
}

static bool every_page_passes(Probe probe, const void *address, size_t size) {
    uintptr_t start = (uintptr_t)address;
    uintptr_t end = start + size;
    if (start < SMALLEST_PAGE || end < start)
        return false;
    if (is_in_callers_frames(start, end))
        return true;
    KEEP_ERRNO;
    for (uintptr_t at = start; at < end; at = (at | (SMALLEST_PAGE - 1)) + 1) {
        if (!probe(at))
            return false;
    }
    return true;
}

bool os_readable(const void *address, size_t size) {
    return every_page_passes(can_read, address, size);
}

bool os_writable(void *address, size_t size) {
    return every_page_passes(can_write, address, size);
}

void *os_allocate_aligned(size_t alignment, size_t size) {
    return aligned_alloc(alignment, size);
}

void *map_shared(void *address, size_t size, int descriptor) {
    void *memory = mmap(address, size, PROT_READ | PROT_WRITE,
                        MAP_SHARED | (address ? MAP_FIXED : 0), descriptor, 0);
    if (memory == MAP_FAILED)
        return NULL;
    madvise(memory, size, MADV_DONTDUMP);
    return memory;
}

int os_create_shared_memory(size_t size, void **memory) {
    KEEP_ERRNO;
    // Growing a file past this limit would raise SIGXFSZ.
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < size)
        return -1;
    int descriptor = memfd_create("vkpool", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (descriptor < 0)
        return -1;
    if (ftruncate(descriptor, (off_t)size) == 0) {
        // If the file shrank, the program would die of SIGBUS.
        fcntl(descriptor, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL);
        *memory = map_shared(NULL, size, descriptor);
        if (*memory)
            return descriptor;
    }
    os_close(descriptor);
    return -1;
}

void os_unmap(void *memory, size_t size) {
    KEEP_ERRNO;
    munmap(memory, size);
}
