// Probing and sharing memory.
#include "os/windows/win32.h"

#include <bcrypt.h>
#include <malloc.h>
#include <psapi.h>

enum {
    PAGE_BYTES = 4096,
    WRITABLE = PAGE_READWRITE | PAGE_WRITECOPY | PAGE_EXECUTE_READWRITE | PAGE_EXECUTE_WRITECOPY,
    READABLE = WRITABLE | PAGE_READONLY | PAGE_EXECUTE_READ
};

// Most info structures lie in a caller's frame, and need no system call. A fiber library may switch
// stacks without telling the system, and then fails the first test.
static bool is_in_callers_frames(uintptr_t start, uintptr_t end) {
    const NT_TIB *thread = (const NT_TIB *)NtCurrentTeb();
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    return here >= (uintptr_t)thread->StackLimit && start >= here &&
           end <= (uintptr_t)thread->StackBase;
}

// Catching a fault instead would show in debuggers and the program's handlers, and disarm guard
// pages. VirtualQuery walks a whole region, so it serves only for pages that are not resident.
static DWORD protection_of(uintptr_t address) {
    PSAPI_WORKING_SET_EX_INFORMATION page = {.VirtualAddress = (void *)address};
    if (K32QueryWorkingSetEx(GetCurrentProcess(), &page, sizeof page) &&
        page.VirtualAttributes.Valid)
        return page.VirtualAttributes.Win32Protection;
    MEMORY_BASIC_INFORMATION region;
    return VirtualQuery((void *)address, &region, sizeof region) && region.State == MEM_COMMIT
               ? region.Protect
               : PAGE_NOACCESS;
}

static bool every_page_allows(DWORD wanted, const void *address, size_t size) {
    uintptr_t start = (uintptr_t)address;
    uintptr_t end = start + size;
    if (start < PAGE_BYTES || end < start)
        return false;
    if (is_in_callers_frames(start, end))
        return true;
    KEEP_ERRORS;
    for (uintptr_t at = start; at < end; at = (at | (PAGE_BYTES - 1)) + 1) {
        DWORD protection = protection_of(at);
        if (!(protection & wanted) || (protection & PAGE_GUARD))
            return false;
    }
    return true;
}

bool os_readable(const void *address, size_t size) {
    return every_page_allows(READABLE, address, size);
}

bool os_writable(void *address, size_t size) {
    return every_page_allows(WRITABLE, address, size);
}

void *os_allocate_aligned(size_t alignment, size_t size) {
    return _aligned_malloc(size, alignment);
}

// Handles have 32 significant bits, so one serves as a descriptor.
int os_create_shared_memory(size_t size, void **memory) {
    KEEP_ERRORS;
    unsigned long long secret[2];
    if (BCryptGenRandom(NULL, (PUCHAR)secret, sizeof secret, BCRYPT_USE_SYSTEM_PREFERRED_RNG) < 0)
        return -1;
    (void)snprintf(shared_memory.name, sizeof shared_memory.name, "vkpool-%016llx%016llx",
                   secret[0], secret[1]);
    HANDLE section = attach_shared_memory(size, true);
    *memory = shared_memory.start;
    return section ? HandleToLong(section) : -1;
}

// Only a forked child would disturb the parent's checker through it, and Windows has none.
void os_unshare_memory(void *memory, size_t size) {
    (void)memory;
    (void)size;
}

void os_unmap(void *memory, size_t size) {
    KEEP_ERRORS;
    (void)size;
    UnmapViewOfFile(memory);
}

void os_close(int descriptor) {
    KEEP_ERRORS;
    CloseHandle(LongToHandle(descriptor));
}

// No checker offers itself here: see os_renew_inherited_memory.
void *os_map_shared_memory_of(const OsProcess *process, size_t size) {
    (void)process;
    (void)size;
    return NULL;
}
