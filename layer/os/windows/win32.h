// What the files of this folder share. Text is UTF-8 everywhere but in calls to the system.
#pragma once

#include "os/os.h"

#define WIN32_LEAN_AND_MEAN
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

typedef struct Errors {
    DWORD system;
    int library;
} Errors;

static inline void restore_errors(const Errors *saved) {
    errno = saved->library;
    SetLastError(saved->system);
}

// Restores errno and the last error when the enclosing block ends: they belong to the program.
#define KEEP_ERRORS                                                                                \
    __attribute__((cleanup(restore_errors), unused))                                               \
    const Errors saved_errors = {GetLastError(), errno}

// What the checker is told. src/system reads the last two.
#define CHANNEL_VARIABLE "VKPOOL_CHANNEL"
#define LAST_WORDS_VARIABLE "VKPOOL_LAST_WORDS"
#define COMMAND_LINE_ENTRY L"VKPOOL_COMMAND_LINE="

enum {
    CHANNEL_NAME_BYTES = 64
};

// The result is to be freed. NULL if memory runs out.
wchar_t *widen(const char *text);
// The same, in a form that the system takes at any length.
wchar_t *widen_path(const char *path);
// Cuts what does not fit, and then returns false.
bool narrow(const wchar_t *text, char *to, size_t size);

// Windows wakes no other process by an address. So the one shared memory of a process comes with
// events, and all have names, by which the checker opens them even behind a version manager.
typedef struct SharedMemory {
    char name[CHANNEL_NAME_BYTES];
    char *start;
    size_t size;
    HANDLE events[OS_WAIT_LINES];
} SharedMemory;
extern SharedMemory shared_memory;
// Makes or opens what `shared_memory.name` names. Returns the section, or NULL.
HANDLE attach_shared_memory(size_t size, bool is_new);

static inline uint64_t number_of(FILETIME time) {
    return (uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
}
