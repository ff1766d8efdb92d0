// The checker's process. This is not part of the shim.
#include "os/checker_os.h"
#include "os/windows/win32.h"

static struct {
    HANDLE process;
    void (*ended)(void);
} watched;

void *os_map_inherited_memory(size_t size) {
    DWORD length =
        GetEnvironmentVariableA(CHANNEL_VARIABLE, shared_memory.name, CHANNEL_NAME_BYTES);
    HANDLE section =
        length && length < CHANNEL_NAME_BYTES ? attach_shared_memory(size, false) : NULL;
    return section && CloseHandle(section) ? shared_memory.start : NULL;
}

// A view cannot be replaced in place, so a checker serves one program only.
bool os_renew_inherited_memory(void *memory, size_t size, OsProcess *self) {
    (void)memory;
    (void)size;
    (void)self;
    return false;
}

static DWORD watch(void *unused) {
    (void)unused;
    if (watched.process)
        WaitForSingleObject(watched.process, INFINITE);
    watched.ended();
    return 0;
}

bool os_watch_process(int id, bool is_parent, void (*ended)(void)) {
    (void)is_parent;
    watched.process = OpenProcess(SYNCHRONIZE, FALSE, (DWORD)id);
    watched.ended = ended;
    // That error means that there is no such process any more.
    if (!watched.process && GetLastError() != ERROR_INVALID_PARAMETER)
        return false;
    HANDLE thread = CreateThread(NULL, 0, watch, NULL, 0, NULL);
    return thread && CloseHandle(thread);
}

// Node keeps its children in a job that ends with it.
void os_end_self_and_children(void) {
    TerminateProcess(GetCurrentProcess(), 1);
}
