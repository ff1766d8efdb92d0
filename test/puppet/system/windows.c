#include "system.h"

#include <string.h>
#include <windows.h>

char *end_of_readable_page(void) {
    const size_t page = 4096;
    char *pages = VirtualAlloc(NULL, 2 * page, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
    if (!pages)
        return NULL;
    memset(pages, 'x', page);
    DWORD before = 0;
    VirtualProtect(pages, page, PAGE_READONLY, &before);
    VirtualProtect(pages + page, page, PAGE_NOACCESS, &before);
    return pages + page;
}

const void *library_symbol(const char *library, const char *name) {
    HMODULE opened = LoadLibraryA(library);
    return opened ? (const void *)GetProcAddress(opened, name) : NULL;
}

void name_this_thread(const char *name) {
    wchar_t wide[64];
    MultiByteToWideChar(CP_UTF8, 0, name, -1, wide, 64);
    HRESULT(*describe)
    (HANDLE, const wchar_t *) =
        (HRESULT(*)(HANDLE, const wchar_t *))library_symbol("kernelbase", "SetThreadDescription");
    describe(GetCurrentThread(), wide);
}
