// The program's streams and files. Raw system calls stand where libc's would be cancellation
// points, because a thread cancelled inside the shim would keep the lock.
#include "os/linux/linux.h"

#include <poll.h>

enum {
    READER_PATIENCE_MILLISECONDS = 10000
};

void os_close(int descriptor) {
    KEEP_ERRNO;
    syscall(SYS_close, descriptor);
}

static bool await_room(int descriptor, uint64_t deadline) {
    uint64_t now = os_milliseconds();
    if (now >= deadline)
        return false;
    struct pollfd wanted = {.fd = descriptor, .events = POLLOUT};
    struct timespec left = {(time_t)((deadline - now) / 1000),
                            (long)((deadline - now) % 1000) * 1000000};
    syscall(SYS_ppoll, &wanted, 1, &left, NULL, 0);
    return true;
}

// The reader of a non-blocking pipe may be this very thread. So the wait is bounded, and a reader
// that has outlasted it gets no other until it reads again.
static bool write_patiently(int descriptor, const char *text) {
    static atomic_bool stalled_streams[STDERR_FILENO + 1];
    atomic_bool *stalled = &stalled_streams[descriptor <= STDERR_FILENO ? descriptor : 0];
    uint64_t progress_at = os_milliseconds();
    for (size_t left = strlen(text); left > 0;) {
        long written = syscall(SYS_write, descriptor, text, left);
        if (written > 0) {
            text += written;
            left -= (size_t)written;
            progress_at = os_milliseconds();
            *stalled = false;
        } else if (written == 0 || (errno != EINTR && errno != EAGAIN)) {
            return false;
        } else if (errno == EAGAIN &&
                   (*stalled ||
                    !await_room(descriptor, progress_at + READER_PATIENCE_MILLISECONDS))) {
            *stalled = true;
            return false;
        }
    }
    return true;
}

// Takes back the signal that a failed write raises, unless the program had one coming anyway.
static bool write_all(int descriptor, const char *text) {
    sigset_t signals;
    sigset_t mask;
    sigset_t pending;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals, &mask);
    sigpending(&pending);
    bool written = write_patiently(descriptor, text);
    int raised = errno == EPIPE ? SIGPIPE : errno == EFBIG ? SIGXFSZ : 0;
    if (!written && raised && !sigismember(&pending, raised)) {
        sigdelset(&signals, raised == SIGPIPE ? SIGXFSZ : SIGPIPE);
        syscall(SYS_rt_sigtimedwait, &signals, NULL, &(struct timespec){0}, _NSIG / 8);
    }
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return written;
}

bool os_print(OsStream stream, const char *text) {
    KEEP_ERRNO;
    return write_all((int)stream, text);
}

static bool write_file(const char *path, int flags, int mode, const char *text) {
    int descriptor = open_file(path, O_WRONLY | O_CREAT | flags, mode);
    if (descriptor < 0)
        return false;
    bool written = write_all(descriptor, text);
    os_close(descriptor);
    return written;
}

static bool is_open_as(const struct stat *file, int descriptor) {
    struct stat open;
    return read_open_status(descriptor, &open) && open.st_dev == file->st_dev &&
           open.st_ino == file->st_ino;
}

// A socket cannot be opened again, and a file opened again has an offset of its own, so that the
// program would write over the text.
bool os_append(const char *path, int descriptor, const char *text) {
    KEEP_ERRNO;
    const int shared[] = {descriptor, STDERR_FILENO, STDOUT_FILENO};
    struct stat file;
    bool exists = read_status(path, &file);
    for (size_t i = 0; exists && i < sizeof shared / sizeof *shared; i++) {
        if (is_open_as(&file, shared[i]))
            return write_all(shared[i], text);
    }
    return write_file(path, O_APPEND | O_NONBLOCK | O_NOCTTY, 0644, text);
}

bool os_is_terminal(OsStream stream) {
    KEEP_ERRNO;
    return isatty((int)stream) == 1;
}

bool os_write_new_file(const char *path, const char *text) {
    KEEP_ERRNO;
    return write_file(path, O_EXCL, 0600, text);
}

bool read_start_of_file(const char *path, char *text, size_t size) {
    int descriptor = open_file(path, O_RDONLY, 0);
    if (descriptor < 0)
        return false;
    long length = syscall(SYS_read, descriptor, text, size - 1);
    os_close(descriptor);
    text[length > 0 ? length : 0] = '\0';
    return true;
}

bool os_take_file(const char *path, char *text, size_t size) {
    KEEP_ERRNO;
    if (!read_start_of_file(path, text, size))
        return false;
    unlink(path);
    return text[0] != '\0';
}

bool os_is_file(const char *path) {
    KEEP_ERRNO;
    struct stat status;
    return read_status(path, &status) && S_ISREG(status.st_mode);
}

bool os_is_executable(const char *path) {
    KEEP_ERRNO;
    return os_is_file(path) && access(path, X_OK) == 0;
}

bool os_is_absolute(const char *path) {
    return path[0] == '/';
}

const char *os_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
