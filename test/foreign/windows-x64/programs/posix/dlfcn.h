// Lets the programs of test/findings open the test driver on Windows.
#pragma once

#include <windows.h>

#define RTLD_NOW 0

static inline void *dlopen(const char *path, int mode) {
    (void)mode;
    return LoadLibraryA(path);
}

static inline void *dlsym(void *library, const char *name) {
    return (void *)GetProcAddress(library, name);
}
