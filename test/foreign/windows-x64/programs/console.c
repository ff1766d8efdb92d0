// Runs a command line in a console of its own, whose Ctrl-C reaches nothing else.
#include <stdio.h>
#include <windows.h>

int main(int count, char **words) {
    STARTUPINFOA start = {.cb = sizeof start};
    PROCESS_INFORMATION made;
    if (count != 2 || !CreateProcessA(NULL, words[1], NULL, NULL, FALSE, CREATE_NO_WINDOW, NULL,
                                      NULL, &start, &made))
        return 1;
    WaitForSingleObject(made.hProcess, INFINITE);
    DWORD status = 0;
    GetExitCodeProcess(made.hProcess, &status);
    printf("status %lu\n", status);
    return 0;
}
