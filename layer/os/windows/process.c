// Starting the checker without the program noticing, and watching it.
#include "os/windows/win32.h"

enum {
    // A console of its own, which has no window and gets no Ctrl-C.
    LAUNCH_FLAGS =
        CREATE_NO_WINDOW | CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT | CREATE_DEFAULT_ERROR_MODE
};

// Node cannot reach the shared memory without koffi, which may be just what has failed.
char os_last_words_path[OS_PATH_BYTES];

// Quotes each argument as C libraries expect. The result is to be freed.
static wchar_t *command_line_of(char *const arguments[]) {
    size_t size = 1;
    for (size_t i = 0; arguments[i]; i++)
        size += 2 * strlen(arguments[i]) + 3;
    char *line = calloc(size, 1);
    if (!line)
        return NULL;
    char *to = line;
    for (size_t i = 0; arguments[i]; i++) {
        *to++ = '"';
        for (const char *from = arguments[i]; *from; from++) {
            char after_backslashes = from[strspn(from, "\\")];
            if (after_backslashes == '"' || !after_backslashes)
                *to++ = '\\';
            *to++ = *from;
        }
        *to++ = '"';
        *to++ = ' ';
    }
    wchar_t *wide = widen(line);
    free(line);
    return wide;
}

static size_t add_entry(wchar_t *block, size_t at, size_t capacity, const char *entry) {
    return at +
           (size_t)MultiByteToWideChar(CP_UTF8, 0, entry, -1, block + at, (int)(capacity - at));
}

// A name may begin with "=".
static int compare_names(const wchar_t *left, const wchar_t *right) {
    return CompareStringOrdinal(left, (int)wcscspn(left + 1, L"=") + 1, right,
                                (int)wcscspn(right + 1, L"=") + 1, TRUE) -
           CSTR_EQUAL;
}

static int compare_entries(const void *left, const void *right) {
    const wchar_t *one = *(const wchar_t *const *)left;
    const wchar_t *other = *(const wchar_t *const *)right;
    int order = compare_names(one, other);
    return order ? order : (one > other) - (one < other);
}

// Windows wants the names in Unicode's order, whatever their case. Of equal ones the first stays.
static wchar_t *sorted_copy_of(const wchar_t *block, size_t length) {
    const wchar_t **entries = (const wchar_t **)calloc(length / 2, sizeof *entries);
    wchar_t *sorted = entries ? calloc(length + 1, sizeof *sorted) : NULL;
    if (sorted) {
        size_t count = 0;
        for (; *block; block += wcslen(block) + 1)
            entries[count++] = block;
        qsort((void *)entries, count, sizeof *entries, compare_entries);
        for (size_t i = 0, at = 0; i < count; i++) {
            if (i > 0 && compare_names(entries[i - 1], entries[i]) == 0)
                continue;
            wmemcpy(sorted + at, entries[i], wcslen(entries[i]));
            at += wcslen(entries[i]) + 1;
        }
    }
    free((void *)entries);
    return sorted;
}

// Ours come first, and so win. The result is to be freed.
static wchar_t *environment_block_of(char *const environment[]) {
    char channel[sizeof CHANNEL_VARIABLE + CHANNEL_NAME_BYTES];
    char last_words[sizeof LAST_WORDS_VARIABLE + OS_PATH_BYTES];
    (void)snprintf(channel, sizeof channel, CHANNEL_VARIABLE "=%s", shared_memory.name);
    (void)snprintf(last_words, sizeof last_words, LAST_WORDS_VARIABLE "=%s", os_last_words_path);
    // Node does not start without it, and a test runner may have cleared the environment.
    char root[MAX_PATH + sizeof "SystemRoot="] = "SystemRoot=";
    GetSystemWindowsDirectoryA(root + strlen(root), MAX_PATH);
    const wchar_t *line = GetCommandLineW();
    size_t line_length = wcslen(COMMAND_LINE_ENTRY) + wcslen(line) + 1;
    size_t capacity = line_length + sizeof channel + sizeof last_words + sizeof root + 1;
    for (size_t i = 0; environment[i]; i++)
        capacity += strlen(environment[i]) + 1;
    wchar_t *block = calloc(capacity, sizeof *block);
    if (!block)
        return NULL;
    wmemcpy(block, COMMAND_LINE_ENTRY, wcslen(COMMAND_LINE_ENTRY) + 1);
    wmemcpy(block + wcslen(block), line, wcslen(line) + 1);
    size_t at = add_entry(block, line_length, capacity, channel);
    at = add_entry(block, at, capacity, last_words);
    if (!os_variable("SYSTEMROOT"))
        at = add_entry(block, at, capacity, root);
    for (size_t i = 0; environment[i]; i++)
        at = add_entry(block, at, capacity, environment[i]);
    wchar_t *sorted = sorted_copy_of(block, at);
    free(block);
    return sorted;
}

static void choose_last_words_path(void) {
    wchar_t folder[MAX_PATH + 1];
    if (!GetTempPathW(MAX_PATH + 1, folder) || !narrow(folder, os_last_words_path, OS_PATH_BYTES))
        return;
    size_t length = strlen(os_last_words_path);
    (void)snprintf(os_last_words_path + length, OS_PATH_BYTES - length, "%s.failed",
                   shared_memory.name);
}

// Nothing is inherited, since the program's own children might get the same handles. Copies keep
// the channel and this process's id in being, even if the program ends before Node has started.
static bool hand_over(HANDLE checker, HANDLE section) {
    HANDLE self = GetCurrentProcess();
    HANDLE copy = NULL;
    bool is_done = DuplicateHandle(self, self, checker, &copy, SYNCHRONIZE, FALSE, 0) &&
                   DuplicateHandle(self, section, checker, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
    for (int line = 0; is_done && line < OS_WAIT_LINES; line++)
        is_done = DuplicateHandle(self, shared_memory.events[line], checker, &copy, 0, FALSE,
                                  DUPLICATE_SAME_ACCESS);
    return is_done;
}

static uint64_t start_time_of(HANDLE process) {
    FILETIME started = {0};
    FILETIME unused;
    GetProcessTimes(process, &started, &unused, &unused, &unused);
    return number_of(started);
}

static int errno_of(DWORD error) {
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        return ENOENT;
    case ERROR_BAD_EXE_FORMAT:
    case ERROR_EXE_MACHINE_TYPE_MISMATCH:
        return ENOEXEC;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_COMMITMENT_LIMIT:
        return ENOMEM;
    default:
        return EACCES;
    }
}

// A test runner may end the program's whole job, and the checker should still write its report.
// Not every job lets a process leave, though.
static bool create_process(const wchar_t *program, wchar_t *line, wchar_t *environment,
                           PROCESS_INFORMATION *made) {
    // A working directory cannot be removed, so it must not be the program's.
    wchar_t directory[MAX_PATH];
    GetSystemDirectoryW(directory, MAX_PATH);
    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES | STARTF_FORCEOFFFEEDBACK};
    return CreateProcessW(program, line, NULL, NULL, FALSE,
                          LAUNCH_FLAGS | CREATE_BREAKAWAY_FROM_JOB, environment, directory, &start,
                          made) ||
           CreateProcessW(program, line, NULL, NULL, FALSE, LAUNCH_FLAGS, environment, directory,
                          &start, made);
}

int os_start_detached(char *const arguments[], char *const environment[], int section,
                      OsProcess *process) {
    KEEP_ERRORS;
    choose_last_words_path();
    wchar_t *program = widen_path(arguments[0]);
    wchar_t *line = command_line_of(arguments);
    wchar_t *block = environment_block_of(environment);
    PROCESS_INFORMATION made = {0};
    int error = ENOMEM;
    if (program && line && block)
        error = create_process(program, line, block, &made) ? 0 : errno_of(GetLastError());
    free(program);
    free(line);
    free(block);
    if (error)
        return error;
    *process = (OsProcess){(int)made.dwProcessId, start_time_of(made.hProcess)};
    if (!hand_over(made.hProcess, LongToHandle(section)) ||
        ResumeThread(made.hThread) == (DWORD)-1) {
        error = errno_of(GetLastError());
        TerminateProcess(made.hProcess, 1);
    }
    CloseHandle(made.hThread);
    CloseHandle(made.hProcess);
    return error;
}

// NULL once it has ended.
static HANDLE open_running(const OsProcess *process, DWORD access) {
    HANDLE handle = OpenProcess(access | SYNCHRONIZE | PROCESS_QUERY_LIMITED_INFORMATION, FALSE,
                                (DWORD)process->id);
    if (!handle ||
        (start_time_of(handle) == process->start_time && WaitForSingleObject(handle, 0) != 0))
        return handle;
    CloseHandle(handle);
    return NULL;
}

bool os_is_running(const OsProcess *process) {
    KEEP_ERRORS;
    HANDLE handle = open_running(process, 0);
    return handle && CloseHandle(handle);
}

void os_kill(const OsProcess *process) {
    KEEP_ERRORS;
    HANDLE handle = open_running(process, PROCESS_TERMINATE);
    if (!handle)
        return;
    TerminateProcess(handle, 1);
    CloseHandle(handle);
}
