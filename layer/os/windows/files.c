// The program's streams and files.
#include "os/windows/win32.h"

enum {
    SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE
};

static HANDLE handle_of(OsStream stream) {
    return GetStdHandle(stream == OS_STDOUT ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

static HANDLE open_file(const char *path, DWORD access, DWORD disposition, DWORD flags) {
    wchar_t *wide = widen_path(path);
    HANDLE file = wide ? CreateFileW(wide, access, SHARE_ALL, NULL, disposition, flags, NULL)
                       : INVALID_HANDLE_VALUE;
    free(wide);
    return file;
}

// A console would read bytes in its own code page.
static bool write_to_console(HANDLE console, const char *text) {
    wchar_t *wide = widen(text);
    DWORD written = 0;
    bool is_written = wide && WriteConsoleW(console, wide, (DWORD)wcslen(wide), &written, NULL);
    free(wide);
    return is_written;
}

static bool write_all(HANDLE file, const char *text) {
    DWORD mode = 0;
    if (GetConsoleMode(file, &mode))
        return write_to_console(file, text);
    DWORD written = 0;
    for (size_t left = strlen(text); left > 0; left -= written, text += written) {
        if (!WriteFile(file, text, (DWORD)left, &written, NULL) || !written)
            return false;
    }
    return true;
}

void os_tell_debugger(const char *text) {
    KEEP_ERRORS;
    wchar_t *wide = widen(text);
    if (wide)
        OutputDebugStringW(wide);
    free(wide);
}

bool os_print(OsStream stream, const char *text) {
    KEEP_ERRORS;
    bool written = write_all(handle_of(stream), text);
    // A program with a window and no console has no stderr at all.
    if (!written && stream == OS_STDERR)
        os_tell_debugger(text);
    return written;
}

static bool is_same_file(HANDLE one, HANDLE other) {
    BY_HANDLE_FILE_INFORMATION a;
    BY_HANDLE_FILE_INFORMATION b;
    return GetFileType(one) == FILE_TYPE_DISK && GetFileType(other) == FILE_TYPE_DISK &&
           GetFileInformationByHandle(one, &a) && GetFileInformationByHandle(other, &b) &&
           a.dwVolumeSerialNumber == b.dwVolumeSerialNumber &&
           a.nFileIndexHigh == b.nFileIndexHigh && a.nFileIndexLow == b.nFileIndexLow;
}

// A file opened again has an offset of its own, so that the program would write over the text.
bool os_append(const char *path, int descriptor, const char *text) {
    KEEP_ERRORS;
    (void)descriptor;
    HANDLE file = open_file(path, FILE_APPEND_DATA | FILE_READ_ATTRIBUTES, OPEN_ALWAYS, 0);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    HANDLE target = is_same_file(file, handle_of(OS_STDERR))   ? handle_of(OS_STDERR)
                    : is_same_file(file, handle_of(OS_STDOUT)) ? handle_of(OS_STDOUT)
                                                               : file;
    bool written = write_all(target, text);
    CloseHandle(file);
    return written;
}

// A console that does not act on escape sequences would print them.
bool os_is_terminal(OsStream stream) {
    KEEP_ERRORS;
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode) && (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

bool os_write_new_file(const char *path, const char *text) {
    KEEP_ERRORS;
    HANDLE file = open_file(path, GENERIC_WRITE, CREATE_NEW, 0);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    bool written = write_all(file, text);
    CloseHandle(file);
    return written;
}

bool os_take_file(const char *path, char *text, size_t size) {
    KEEP_ERRORS;
    HANDLE file = open_file(path, GENERIC_READ, OPEN_EXISTING, FILE_FLAG_DELETE_ON_CLOSE);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    DWORD length = 0;
    ReadFile(file, text, (DWORD)size - 1, &length, NULL);
    CloseHandle(file);
    text[length] = '\0';
    return length > 0;
}

bool os_is_file(const char *path) {
    KEEP_ERRORS;
    wchar_t *wide = widen_path(path);
    DWORD attributes = wide ? GetFileAttributesW(wide) : INVALID_FILE_ATTRIBUTES;
    free(wide);
    return attributes != INVALID_FILE_ATTRIBUTES && !(attributes & FILE_ATTRIBUTE_DIRECTORY);
}

bool os_is_executable(const char *path) {
    return os_is_file(path);
}

static bool is_separator(char letter) {
    return letter == '\\' || letter == '/';
}

bool os_is_absolute(const char *path) {
    return is_separator(path[0]) ? is_separator(path[1])
                                 : path[0] && path[1] == ':' && is_separator(path[2]);
}

const char *os_file_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && !is_separator(name[-1]))
        name--;
    return name;
}
