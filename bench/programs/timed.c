// Usage: timed RESULT_FILE COMMAND...
//
// Runs the command, and writes its wall time, and then the processor time and the peak memory of
// the processes that it has detached, which are vkpool's checkers. Times are in microseconds, and
// memory in kilobytes.
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e6 + (double)time.tv_nsec / 1e3;
}

static double microseconds_in(struct timeval time) {
    return (double)time.tv_sec * 1e6 + (double)time.tv_usec;
}

int main(int count, char **arguments) {
    if (count < 3 || prctl(PR_SET_CHILD_SUBREAPER, 1) != 0)
        return EXIT_FAILURE;
    double start = now();
    pid_t command = fork();
    if (command == 0) {
        execvp(arguments[2], arguments + 2);
        _exit(EXIT_FAILURE);
    }
    double wall = 0;
    double detached_time = 0;
    long detached_peak = 0;
    int command_status = -1;
    int status = 0;
    struct rusage usage;
    for (pid_t ended = 0; (ended = wait4(-1, &status, 0, &usage)) > 0;) {
        if (ended == command) {
            wall = now() - start;
            command_status = status;
            continue;
        }
        detached_time += microseconds_in(usage.ru_utime) + microseconds_in(usage.ru_stime);
        detached_peak = usage.ru_maxrss > detached_peak ? usage.ru_maxrss : detached_peak;
    }
    FILE *result = fopen(arguments[1], "w");
    if (!result || fprintf(result, "%f %f %ld", wall, detached_time, detached_peak) < 0 ||
        fclose(result) != 0)
        return EXIT_FAILURE;
    return command_status == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
