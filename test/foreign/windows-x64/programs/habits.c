// What Windows programs do around a mistake. Usage: habits VERB...
#include "app.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include <tlhelp32.h>

static VkCommandBuffer buffer;

static void start(void) {
    start_app();
    CREATE_POOL(pool, 0, 0);
    buffer = new_buffer(pool, PRIMARY, "grüße");
}

static void make_mistake(void) {
    vkEndCommandBuffer(buffer);
}

static void crash(void) {
    SetErrorMode(SEM_NOGPFAULTERRORBOX);
    TerminateProcess(GetCurrentProcess(), (UINT)STATUS_ACCESS_VIOLATION);
}

// As Windows does by default. Wine would exit with 0.
static BOOL end_on_ctrl_c(DWORD event) {
    ExitProcess(STATUS_CONTROL_C_EXIT);
}

static void press_ctrl_c(void) {
    SetConsoleCtrlHandler(NULL, FALSE);
    SetConsoleCtrlHandler(end_on_ctrl_c, TRUE);
    GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
    Sleep(INFINITE);
}

// After its first call, as programs often do.
static void name_thread(void) {
    HRESULT(*describe)
    (HANDLE, const wchar_t *) = (HRESULT(*)(HANDLE, const wchar_t *))(void (*)(void))GetProcAddress(
        GetModuleHandleA("kernelbase"), "SetThreadDescription");
    describe(GetCurrentThread(), L"render thread \x65e5\x672c, with a long name");
}

// Plays the debugger, which the system tells by these exceptions.
static LONG on_exception(EXCEPTION_POINTERS *pointers) {
    const EXCEPTION_RECORD *exception = pointers->ExceptionRecord;
    if (exception->ExceptionCode == DBG_PRINTEXCEPTION_C) {
        printf("debugger: %s\n", (const char *)exception->ExceptionInformation[1]);
    } else if (exception->ExceptionCode == EXCEPTION_BREAKPOINT) {
        puts("debugger: break");
        pointers->ContextRecord->Rip = (DWORD64)exception->ExceptionAddress + 1;
        return EXCEPTION_CONTINUE_EXECUTION;
    } else {
        printf("exception %lx\n", exception->ExceptionCode);
    }
    return EXCEPTION_CONTINUE_SEARCH;
}

static void listen_as_debugger(void) {
    AddVectoredExceptionHandler(1, on_exception);
}

static void drop_stderr(void) {
    SetStdHandle(STD_ERROR_HANDLE, NULL);
}

static HANDLE open_checker(void) {
    HANDLE list = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
    PROCESSENTRY32 entry = {.dwSize = sizeof entry};
    for (BOOL more = Process32First(list, &entry); more; more = Process32Next(list, &entry)) {
        if (entry.th32ParentProcessID == GetCurrentProcessId() &&
            strcmp(entry.szExeFile, "node.exe") == 0)
            return OpenProcess(PROCESS_ALL_ACCESS, FALSE, entry.th32ProcessID);
    }
    abort();
}

static void kill_checker(void) {
    HANDLE checker = open_checker();
    TerminateProcess(checker, 1);
    WaitForSingleObject(checker, INFINITE);
}

static void count_threads(void) {
    HANDLE list = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 entry = {.dwSize = sizeof entry};
    int count = 0;
    for (BOOL more = Thread32First(list, &entry); more; more = Thread32Next(list, &entry))
        count += entry.th32OwnerProcessID == GetCurrentProcessId();
    printf("%d threads\n", count);
}

static void keep_last_error(void) {
    SetLastError(1234);
    make_mistake();
    printf("last error %lu\n", GetLastError());
}

// The first touch of such a page would disarm it.
static void pass_guard_page(void) {
    void *page = VirtualAlloc(NULL, 1, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE | PAGE_GUARD);
    vkBeginCommandBuffer(buffer, page);
    MEMORY_BASIC_INFORMATION region;
    VirtualQuery(page, &region, sizeof region);
    puts(region.Protect & PAGE_GUARD ? "still guarded" : "disarmed");
}

static void set_variable(void) {
    SetEnvironmentVariableA("vk_vkpool_validation_log_filename", "stdout");
}

static void say_goodbye(void) {
    puts("goodbye");
}

static void destroy_all(void) {
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}

int main(int count, char **words) {
    static const struct {
        const char *name;
        void (*run)(void);
    } verbs[] = {{"start", start},
                 {"mistake", make_mistake},
                 {"crash", crash},
                 {"ctrl-c", press_ctrl_c},
                 {"name", name_thread},
                 {"debugger", listen_as_debugger},
                 {"no-stderr", drop_stderr},
                 {"kill-checker", kill_checker},
                 {"threads", count_threads},
                 {"last-error", keep_last_error},
                 {"guard-page", pass_guard_page},
                 {"set-variable", set_variable},
                 {"goodbye", say_goodbye},
                 {"destroy", destroy_all}};
    for (int word = 1; word < count; word++) {
        bool is_verb = false;
        for (size_t i = 0; !is_verb && i < sizeof verbs / sizeof *verbs; i++) {
            is_verb = strcmp(words[word], verbs[i].name) == 0;
            if (is_verb)
                verbs[i].run();
        }
        if (!is_verb)
            printf("[%s]\n", words[word]);
    }
    return 0;
}
