// Between UTF-8 and UTF-16.
#include "os/windows/win32.h"

enum {
    // Some calls leave room for a short file name within MAX_PATH.
    LONGEST_PLAIN_PATH = MAX_PATH - 13
};

wchar_t *widen(const char *text) {
    int length = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = calloc((size_t)length + 1, sizeof *wide);
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, length);
    return wide;
}

wchar_t *widen_path(const char *path) {
    wchar_t *given = widen(path);
    DWORD length = given ? GetFullPathNameW(given, 0, NULL, NULL) : 0;
    if (length <= LONGEST_PLAIN_PATH || wcsncmp(given, L"\\\\?\\", 4) == 0)
        return given;
    static const wchar_t share_prefix[] = L"\\\\?\\UNC";
    const size_t room = sizeof share_prefix / sizeof *share_prefix;
    wchar_t *whole = calloc(room + length, sizeof *whole);
    if (whole) {
        wchar_t *full = whole + room;
        GetFullPathNameW(given, length, full, NULL);
        bool is_share = full[0] == L'\\';
        size_t prefix_length = is_share ? room - 1 : 4;
        wmemcpy(whole, share_prefix, prefix_length);
        wmemmove(whole + prefix_length, full + is_share, length - is_share);
    }
    free(given);
    return whole;
}

bool narrow(const wchar_t *text, char *to, size_t size) {
    memset(to, 0, size);
    bool fits = WideCharToMultiByte(CP_UTF8, 0, text, -1, to, (int)size, NULL, NULL) > 0;
    to[size - 1] = '\0';
    return fits;
}
