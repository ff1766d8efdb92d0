// The program's streams and files. Raw system calls stand where libc's would be cancellation
// points, because a thread cancelled inside the shim would keep the lock.
#include "os/linux/keep_errno.h"
#include "os/os.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

void os_close(int descriptor) {
    KEEP_ERRNO;
    syscall(SYS_close, descriptor);
}

static bool write_all(int descriptor, const char *text) {
    for (size_t left = strlen(text); left > 0;) {
        long written = syscall(SYS_write, descriptor, text, left);
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0)
            return false;
        text += written;
        left -= (size_t)written;
    }
    return true;
}

void os_print(OsStream stream, const char *text) {
    KEEP_ERRNO;
    sigset_t broken_pipe;
    sigset_t mask;
    sigset_t pending;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, &mask);
    sigpending(&pending);
    if (!write_all((int)stream, text) && errno == EPIPE && !sigismember(&pending, SIGPIPE)) {
        struct timespec now = {0};
        syscall(SYS_rt_sigtimedwait, &broken_pipe, NULL, &now, _NSIG / 8);
    }
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

bool os_is_terminal(OsStream stream) {
    KEEP_ERRNO;
    return isatty((int)stream) == 1;
}

bool os_write_new_file(const char *path, const char *text) {
    KEEP_ERRNO;
    int descriptor =
        (int)syscall(SYS_openat, AT_FDCWD, path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (descriptor < 0)
        return false;
    bool written = write_all(descriptor, text);
    os_close(descriptor);
    return written;
}

bool os_is_file(const char *path) {
    KEEP_ERRNO;
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool os_is_executable(const char *path) {
    KEEP_ERRNO;
    return os_is_file(path) && access(path, X_OK) == 0;
}
