// The shim's lock. It names its holder, because ExitProcess ends other threads wherever they are,
// and a library's destructor may call Vulkan after that.
#include "os/windows/win32.h"

enum {
    PATIENCE_MILLISECONDS = 50
};

static _Atomic uint32_t holder;
static _Atomic uint32_t waiters;

static bool take_from(uint32_t expected) {
    return atomic_compare_exchange_strong(&holder, &expected, os_thread_id());
}

static bool has_ended(uint32_t thread_id) {
    HANDLE thread = OpenThread(SYNCHRONIZE, FALSE, thread_id);
    if (!thread)
        return GetLastError() == ERROR_INVALID_PARAMETER;
    bool ended = WaitForSingleObject(thread, 0) == WAIT_OBJECT_0;
    CloseHandle(thread);
    return ended;
}

static void wait_for_lock(void) {
    KEEP_ERRORS;
    waiters++;
    while (!take_from(0)) {
        uint32_t other = holder;
        if (!other)
            continue;
        bool is_stuck =
            other == os_thread_id() ||
            (!WaitOnAddress((void *)&holder, &other, sizeof other, PATIENCE_MILLISECONDS) &&
             has_ended(other));
        if (is_stuck && take_from(other)) {
            on_lock_reentry();
            break;
        }
    }
    waiters--;
}

void os_lock(void) {
    if (!take_from(0))
        wait_for_lock();
}

void os_unlock(void) {
    holder = 0;
    if (waiters)
        WakeByAddressSingle((void *)&holder);
}

uint32_t os_thread_id(void) {
    return GetCurrentThreadId();
}

// Windows has no fork, and its handlers for Ctrl-C run on threads of their own.

void os_on_fork(void (*in_child)(void)) {
    (void)in_child;
}

void os_defer_signals(void) {}

void os_resume_signals(void) {}
