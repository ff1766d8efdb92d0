// The program's own process.
#include "os/windows/win32.h"

uint32_t os_process_id(void) {
    return GetCurrentProcessId();
}

typedef HRESULT (*Describe)(HANDLE thread, wchar_t **description);
static Describe describe;

// The first releases of Windows 10 lack it. A later lookup could wait for the system's loader lock.
__attribute__((constructor)) static void find_thread_names(void) {
    KEEP_ERRORS;
    describe = (Describe)(void (*)(void))GetProcAddress(GetModuleHandleW(L"kernelbase.dll"),
                                                        "GetThreadDescription");
}

void os_thread_name(char name[OS_THREAD_NAME_BYTES]) {
    KEEP_ERRORS;
    wchar_t *description = NULL;
    memset(name, 0, OS_THREAD_NAME_BYTES);
    if (describe && SUCCEEDED(describe(GetCurrentThread(), &description)))
        narrow(description, name, OS_THREAD_NAME_BYTES);
    LocalFree(description);
}

bool os_current_directory(char path[OS_PATH_BYTES]) {
    KEEP_ERRORS;
    wchar_t wide[OS_PATH_BYTES];
    DWORD length = GetCurrentDirectoryW(OS_PATH_BYTES, wide);
    return length && length < OS_PATH_BYTES && narrow(wide, path, OS_PATH_BYTES);
}

// Windows has no setuid: an elevated program was started by someone with those rights.
bool os_is_privileged(void) {
    return false;
}

// Only idle checkers are told apart by this, and there are none here.
void os_describe_surroundings(char text[OS_SURROUNDINGS_BYTES]) {
    text[0] = '\0';
}

void os_debug_break(void) {
    DebugBreak();
}
