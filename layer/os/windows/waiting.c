// Clocks, and waiting on a word of memory. Both sides of the channel use it.
#include "os/windows/win32.h"

static uint64_t ticks_per_second;
bool os_has_several_processors;

__attribute__((constructor)) static void measure_machine(void) {
    KEEP_ERRORS;
    LARGE_INTEGER frequency;
    QueryPerformanceFrequency(&frequency);
    ticks_per_second = (uint64_t)frequency.QuadPart;
    DWORD_PTR allowed = 0;
    DWORD_PTR present = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present);
    os_has_several_processors = __builtin_popcountll(allowed) != 1;
}

uint64_t os_nanoseconds(void) {
    LARGE_INTEGER counter;
    QueryPerformanceCounter(&counter);
    uint64_t now = (uint64_t)counter.QuadPart;
    return now / ticks_per_second * 1000000000 +
           now % ticks_per_second * 1000000000 / ticks_per_second;
}

uint64_t os_processor_milliseconds(void) {
    KEEP_ERRORS;
    FILETIME unused;
    FILETIME kernel = {0};
    FILETIME user = {0};
    GetProcessTimes(GetCurrentProcess(), &unused, &unused, &kernel, &user);
    return (number_of(kernel) + number_of(user)) / 10000;
}

// NULL for a word of this process's own.
static HANDLE event_of(const _Atomic uint32_t *word) {
    uintptr_t offset = (uintptr_t)word - (uintptr_t)shared_memory.start;
    return offset < shared_memory.size ? shared_memory.events[OS_WAIT_LINE(offset)] : NULL;
}

// An event stays set until it is waited for, so a wake just after the comparison is not lost.
void os_wait(_Atomic uint32_t *word, uint32_t expected, int milliseconds) {
    KEEP_ERRORS;
    DWORD timeout = milliseconds < 0 ? INFINITE : (DWORD)milliseconds;
    HANDLE event = event_of(word);
    if (!event)
        WaitOnAddress((void *)word, &expected, sizeof expected, timeout);
    else if (atomic_load(word) == expected && WaitForSingleObject(event, timeout) == WAIT_FAILED)
        Sleep(1);
}

void os_wake(_Atomic uint32_t *word) {
    KEEP_ERRORS;
    HANDLE event = event_of(word);
    if (event)
        SetEvent(event);
    else
        WakeByAddressAll((void *)word);
}
