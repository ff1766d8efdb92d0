// The memory that the shim and the checker share. Both sides of the channel use it.
#include "os/windows/win32.h"

SharedMemory shared_memory;

// What another process made first under the same name is not ours.
static HANDLE if_as_expected(HANDLE made, bool is_new) {
    if (!made || (GetLastError() != ERROR_ALREADY_EXISTS) == is_new)
        return made;
    CloseHandle(made);
    return NULL;
}

static bool attach_events(bool is_new) {
    for (int line = 0; line < OS_WAIT_LINES; line++) {
        char name[CHANNEL_NAME_BYTES + 16];
        (void)snprintf(name, sizeof name, "%s-%d", shared_memory.name, line);
        SetLastError(0);
        shared_memory.events[line] = if_as_expected(CreateEventA(NULL, FALSE, FALSE, name), is_new);
        if (!shared_memory.events[line])
            return false;
    }
    return true;
}

HANDLE attach_shared_memory(size_t size, bool is_new) {
    SetLastError(0);
    HANDLE section = if_as_expected(CreateFileMappingA(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE,
                                                       0, (DWORD)size, shared_memory.name),
                                    is_new);
    if (!section)
        return NULL;
    if (attach_events(is_new))
        shared_memory.start = MapViewOfFile(section, FILE_MAP_WRITE, 0, 0, size);
    if (!shared_memory.start) {
        CloseHandle(section);
        return NULL;
    }
    shared_memory.size = size;
    return section;
}
