// The program's variables. Each C library in the process has a copy of its own, which may be stale,
// so these come from the system.
#include "os/windows/win32.h"

typedef struct Snapshot {
    size_t length, count;
    wchar_t *block; // As the system gave it.
    char *entries[];
} Snapshot;

// Names match in any case here, so they are handed on in one.
static void capitalise_name(char *entry) {
    for (; *entry && *entry != '='; entry++) {
        if (*entry >= 'a' && *entry <= 'z')
            *entry = (char)(*entry - 'a' + 'A');
    }
}

static Snapshot *take_snapshot(const wchar_t *block, size_t length, size_t count) {
    size_t pointer_bytes = (count + 1) * sizeof(char *);
    size_t text_bytes = 3 * length + 1;
    Snapshot *snapshot =
        calloc(1, sizeof *snapshot + pointer_bytes + length * sizeof *block + text_bytes);
    if (!snapshot)
        return NULL;
    snapshot->length = length;
    snapshot->block = wmemcpy((wchar_t *)(snapshot->entries + count + 1), block, length);
    char *text = (char *)(snapshot->block + length);
    for (; *block; block += wcslen(block) + 1) {
        // These hold each drive's working directory.
        if (*block == L'=')
            continue;
        narrow(block, text, 3 * wcslen(block) + 1);
        capitalise_name(text);
        snapshot->entries[snapshot->count++] = text;
        text += strlen(text) + 1;
    }
    return snapshot;
}

// Another thread may still be reading an older snapshot, so none is freed.
char **os_environment(size_t *count) {
    KEEP_ERRORS;
    static Snapshot *_Atomic latest;
    wchar_t *block = GetEnvironmentStringsW();
    size_t length = 0;
    size_t entries = 0;
    for (; block && block[length]; entries++)
        length += wcslen(block + length) + 1;
    Snapshot *snapshot = latest;
    if (block) {
        if (!snapshot || snapshot->length != length || wmemcmp(snapshot->block, block, length) != 0)
            latest = snapshot = take_snapshot(block, length, entries);
        FreeEnvironmentStringsW(block);
    }
    *count = snapshot ? snapshot->count : 0;
    return snapshot ? snapshot->entries : NULL;
}

const char *os_variable(const char *name) {
    size_t count = 0;
    char **entries = os_environment(&count);
    size_t length = strlen(name);
    for (size_t i = 0; i < count; i++) {
        if (strncmp(entries[i], name, length) == 0 && entries[i][length] == '=')
            return entries[i] + length + 1;
    }
    return NULL;
}
