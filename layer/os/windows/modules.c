// The libraries in this process, and the stack that runs through them. Nothing here may take the
// system's loader lock: a thread's destructors hold that while they wait for the shim's.
#include "os/windows/win32.h"

#include <psapi.h>

enum {
    NOTIFIED_OF_UNLOAD = 2
};

char os_library_directory[OS_PATH_BYTES];
static _Atomic uint64_t unload_count;

static void note_library(ULONG reason, const void *library, void *context) {
    (void)library;
    (void)context;
    if (reason == NOTIFIED_OF_UNLOAD)
        unload_count++;
}

// No import library has this function.
static void watch_unloading(void) {
    typedef LONG (*Register)(ULONG flags, void (*notify)(ULONG, const void *, void *),
                             void *context, void **cookie);
    Register watch = (Register)(void (*)(void))GetProcAddress(GetModuleHandleW(L"ntdll.dll"),
                                                              "LdrRegisterDllNotification");
    void *cookie = NULL;
    if (watch)
        watch(0, note_library, NULL, &cookie);
}

static bool path_of(HMODULE module, char path[OS_PATH_BYTES]) {
    wchar_t given[OS_PATH_BYTES];
    wchar_t full[OS_PATH_BYTES];
    if (!K32GetModuleFileNameExW(GetCurrentProcess(), module, given, OS_PATH_BYTES))
        return false;
    DWORD length = GetFullPathNameW(given, OS_PATH_BYTES, full, NULL);
    return length && length < OS_PATH_BYTES && narrow(full, path, OS_PATH_BYTES);
}

__attribute__((constructor)) static void settle_in(void) {
    KEEP_ERRORS;
    // The loader unloads layers with each last instance; the checker is to outlive that.
    HMODULE self = NULL;
    if (!GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                            (const wchar_t *)(const void *)&unload_count, &self))
        return;
    watch_unloading();
    size_t name_at = path_of(self, os_library_directory)
                         ? (size_t)(os_file_name(os_library_directory) - os_library_directory)
                         : 0;
    os_library_directory[name_at ? name_at - 1 : 0] = '\0';
}

// NULL outside any module.
static void *module_at(const void *address) {
    MEMORY_BASIC_INFORMATION region;
    return VirtualQuery(address, &region, sizeof region) && region.Type == MEM_IMAGE
               ? region.AllocationBase
               : NULL;
}

bool os_find_module(uintptr_t address, OsModule *module) {
    KEEP_ERRORS;
    void *base = module_at((void *)address);
    if (!base || !path_of(base, module->path))
        return false;
    const IMAGE_NT_HEADERS *headers =
        (const void *)((const char *)base + ((const IMAGE_DOS_HEADER *)base)->e_lfanew);
    module->start = module->bias = (uintptr_t)base;
    module->end = module->start + headers->OptionalHeader.SizeOfImage;
    return true;
}

uint64_t os_unload_count(void) {
    return unload_count;
}

// RtlCaptureStackBackTrace may guess its way past code without unwind tables, and fault there.
int os_stack(void **frames, int capacity) {
    KEEP_ERRORS;
    CONTEXT context;
    RtlCaptureContext(&context);
    DWORD64 base = 0;
    RUNTIME_FUNCTION *function = RtlLookupFunctionEntry(context.Rip, &base, NULL);
    int count = 0;
    while (function && count < capacity) {
        void *handler_data = NULL;
        DWORD64 frame = 0;
        RtlVirtualUnwind(UNW_FLAG_NHANDLER, base, context.Rip, function, &context, &handler_data,
                         &frame, NULL);
        function = RtlLookupFunctionEntry(context.Rip, &base, NULL);
        if (function)
            frames[count++] = (void *)context.Rip;
    }
    return count;
}

const char *os_program_name(void) {
    KEEP_ERRORS;
    static char path[OS_PATH_BYTES];
    return path[0] || path_of(NULL, path) ? os_file_name(path) : "";
}

// Every library has unwind tables here.
void os_call_beyond_library(const void *frame, void (*function)(void *), void *context) {
    (void)frame;
    (void)function;
    (void)context;
}
