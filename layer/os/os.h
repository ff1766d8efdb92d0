// Everything that the shim needs from the operating system. No function here changes errno.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// These define OS_EXPORT, OS_NODE_NAME, OS_LIST_SEPARATOR, OS_DEFAULT_SEARCH_PATH, and for use in a
// function OS_ON_UNWIND(routine). That calls `int routine(int, int actions)` when an exception or a
// thread's cancellation passes through. It tests OS_IS_UNWINDING(actions), and returns
// OS_KEEP_UNWINDING.
#ifdef _WIN32
#include "os/windows/traits.h"
#else
#include "os/linux/traits.h"
#endif

enum {
    OS_FORK_HANDLERS = 4,
    OS_PATH_BYTES = 4096,
    OS_SURROUNDINGS_BYTES = 256,
    OS_THREAD_NAME_BYTES = 64,
    OS_WAIT_LINES = 2
};

// The one lock of the shim. Never held across a call down or a callback.
void os_lock(void);
void os_unlock(void);

// Calls `in_child` in each forked child, before anything takes the lock there. After a fork in a
// signal handler, the child may yet return into code that holds it. For constructors, which may
// register OS_FORK_HANDLERS in all.
void os_on_fork(void (*in_child)(void));
// The shim defines this. It is called when a thread asks for the lock that it holds, or whose
// holder is exiting, as from a signal handler, or gone. The new call gets the lock, since the old
// may never go on.
void on_lock_reentry(void);
// No signal handler runs on this thread between these two. They need the lock.
void os_defer_signals(void);
void os_resume_signals(void);

// Whether `size` bytes at `address` can be read without a fault.
bool os_readable(const void *address, size_t size);
// The same for writing. The bytes keep their values, even if another thread is changing them.
bool os_writable(void *address, size_t size);

// `size` is a multiple of `alignment`. The result is never freed.
void *os_allocate_aligned(size_t alignment, size_t size);

// Memory that a child process can map through the returned descriptor, and that nobody can resize.
// Returns -1 on failure.
int os_create_shared_memory(size_t size, void **memory);
// Puts zeros of this process's own in its place, so that pointers into it stay harmless.
void os_unshare_memory(void *memory, size_t size);
void os_unmap(void *memory, size_t size);
void os_close(int descriptor);

// Words of shared memory that are waited on at the same time must differ in this, by their offsets.
#define OS_WAIT_LINE(offset) ((offset) / 64 % OS_WAIT_LINES)
// Sleeps while `*word` is `expected`, for at most `milliseconds` (forever if negative).
void os_wait(_Atomic uint32_t *word, uint32_t expected, int milliseconds);
void os_wake(_Atomic uint32_t *word);
// Whether this process may run on more than one processor.
extern bool os_has_several_processors;
uint64_t os_nanoseconds(void);
// How long all threads of the process have run.
uint64_t os_processor_milliseconds(void);

static inline uint64_t os_milliseconds(void) {
    return os_nanoseconds() / 1000000;
}

static inline void os_sleep(int milliseconds) {
    _Atomic uint32_t never_changed = 0;
    os_wait(&never_changed, 0, milliseconds);
}

uint32_t os_process_id(void);
uint32_t os_thread_id(void);
void os_thread_name(char name[OS_THREAD_NAME_BYTES]);
const char *os_program_name(void);
char **os_environment(size_t *count);
// NULL if it is not set. `name` is in capitals.
const char *os_variable(const char *name);
bool os_current_directory(char path[OS_PATH_BYTES]);
// Whether the program has rights that whoever started it lacks (setuid and the like).
bool os_is_privileged(void);
// The same text for processes that have the same rights and limits, and see the same files and
// processes.
void os_describe_surroundings(char text[OS_SURROUNDINGS_BYTES]);
// When this process exits in order, it does so with `code`, once its output is flushed.
void os_set_exit_code(int code);
// Once a call's findings are out: ends the process, if it is past the last moment for that code.
void os_exit_if_overdue(void);
// Whether the process is exiting, and the system has ended its other threads wherever they were.
bool os_other_threads_are_gone(void);

typedef enum OsStream {
    OS_STDOUT = 1,
    OS_STDERR = 2
} OsStream;
// Waits for a slow reader, even of a non-blocking stream. Never raises SIGPIPE or SIGXFSZ.
bool os_print(OsStream stream, const char *text);
// The same for the end of a file, which is closed again. If that is the file of `descriptor` (which
// may be -1), of stderr or of stdout, the text goes through that descriptor instead.
bool os_append(const char *path, int descriptor, const char *text);
bool os_is_terminal(OsStream stream);
bool os_write_new_file(const char *path, const char *text);
// Reads the start of a file as text, and removes the file.
bool os_take_file(const char *path, char *text, size_t size);
bool os_is_file(const char *path);
bool os_is_executable(const char *path);
bool os_is_absolute(const char *path);
const char *os_file_name(const char *path);
// Shows the text in a debugger, where the system has a way to.
void os_tell_debugger(const char *text);
void os_debug_break(void);

// Where `vkpool install` has recorded a Node, which may be gone since.
bool os_find_installed_node(char path[OS_PATH_BYTES]);
// Whether a settings file may apply to all of this user's programs, as vkconfig's does.
bool os_may_have_standing_settings(void);

typedef struct OsModule {
    uintptr_t start, end;
    uintptr_t bias; // Subtracted from an address, gives the address within the file.
    char path[OS_PATH_BYTES];
} OsModule;
bool os_find_module(uintptr_t address, OsModule *module);
// Changes whenever a library is unloaded.
uint64_t os_unload_count(void);
// Return addresses, innermost first.
int os_stack(void **frames, int capacity);
// For a callback from a library through which `os_stack` cannot see. `frame` is the callback's
// OS_FRAME. Calls `function`, if it can, such that its stack goes on with the library's caller.
void os_call_beyond_library(const void *frame, void (*function)(void *), void *context);
#define OS_FRAME __builtin_frame_address(0)
// The folder of the shim's own file.
extern char os_library_directory[OS_PATH_BYTES];

typedef struct OsProcess {
    int id;
    uint64_t start_time; // Tells the process from a later one with the same id.
} OsProcess;
// Starts a process that the program cannot wait for and its terminal cannot signal, with nothing of
// ours but `shared_memory` and a way to watch this process. Returns 0, or an errno value.
int os_start_detached(char *const arguments[], char *const environment[], int shared_memory,
                      OsProcess *process);
bool os_is_running(const OsProcess *process);
void os_kill(const OsProcess *process);
// Where that process says why it gave up. Empty if it can write this into the shared memory itself.
extern char os_last_words_path[OS_PATH_BYTES];
// The memory that a running checker has as its own. NULL on failure.
void *os_map_shared_memory_of(const OsProcess *process, size_t size);
