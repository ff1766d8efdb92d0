// Stands in for Node, and lists its variables in the order of its environment block.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

int main(void) {
    FILE *list = _wfopen(_wgetenv(L"LIST_FILE"), L"wb");
    if (!list)
        return 1;
    for (const char *entry = GetEnvironmentStringsA(); *entry; entry += strlen(entry) + 1)
        (void)fprintf(list, "%s\n", entry);
    return fclose(list);
}
