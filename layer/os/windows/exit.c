// Changing the code that the program exits with. Windows has no later moment for that than when it
// tells this library of the exit, so libraries that were loaded earlier are not told any more.
#include "os/windows/win32.h"

static _Atomic int exit_code;
static atomic_bool is_exiting;

// No header declares it.
BOOLEAN RtlDllShutdownInProgress(void);

// A C library that is a DLL would do this when its own turn came.
static void flush_streams(void) {
    static const wchar_t *const libraries[] = {L"ucrtbase.dll", L"ucrtbased.dll", L"msvcrt.dll"};
    for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
        HMODULE library = GetModuleHandleW(libraries[i]);
        FARPROC flush = library ? GetProcAddress(library, "fflush") : NULL;
        if (flush)
            ((int (*)(void *))(void (*)(void))flush)(NULL);
    }
}

void os_exit_if_overdue(void) {
    if (!exit_code || !is_exiting)
        return;
    flush_streams();
    TerminateProcess(GetCurrentProcess(), (UINT)exit_code);
}

// The lowest priority runs after the shim's other destructors.
__attribute__((destructor(101))) static void note_exit(void) {
    is_exiting = true;
    os_exit_if_overdue();
}

bool os_other_threads_are_gone(void) {
    return RtlDllShutdownInProgress();
}

void os_set_exit_code(int code) {
    exit_code = code;
}
