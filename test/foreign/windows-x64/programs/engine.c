// An engine as a library, whose destructors call Vulkan under the system's loader lock.
#include "app.h"
#include "control.h"

#include <stdbool.h>
#include <string.h>
#include <windows.h>

enum {
    ROUNDS = 60,
    WORKERS = 8
};

static const char *habit = "";
static DWORD own_pool_slot;
static VkCommandBuffer unbegun;
static HANDLE is_in_place;

static bool has_habit(const char *name) {
    return strcmp(habit, name) == 0;
}

static DWORD record_once(void *unused) {
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "work");
    RECORD(buffer, 0);
    TlsSetValue(own_pool_slot, pool);
    return 0;
}

static void run_short_threads(void) {
    for (int round = 0; round < ROUNDS; round++) {
        HANDLE workers[WORKERS];
        for (int i = 0; i < WORKERS; i++)
            workers[i] = CreateThread(NULL, 0, record_once, NULL, 0, NULL);
        if (WaitForMultipleObjects(WORKERS, workers, TRUE, 60000) == WAIT_TIMEOUT)
            TerminateProcess(GetCurrentProcess(), 99);
    }
}

static void stay(void) {
    SetEvent(is_in_place);
    Sleep(INFINITE);
}

static DWORD stay_in_queue(void *unused) {
    const void *driver = GetProcAddress(GetModuleHandleA("test_driver.dll"), "test_driver");
    ((const TestDriver *)driver)->thread_script()->on_entry = stay;
    return vkQueueWaitIdle(queue);
}

// The test's rule for this call makes the file, and then takes its time.
static DWORD stay_in_layer(void *pool) {
    vkTrimCommandPool(device, pool, 0);
    return 0;
}

__declspec(dllexport) void run_engine(const char *chosen) {
    habit = chosen;
    own_pool_slot = TlsAlloc();
    is_in_place = CreateEventA(NULL, FALSE, FALSE, NULL);
    start_app();
    CREATE_POOL(pool, 0, 0);
    unbegun = new_buffer(pool, PRIMARY, "unbegun");
    if (has_habit("short-threads"))
        run_short_threads();
    if (has_habit("thread-in-queue") && CreateThread(NULL, 0, stay_in_queue, NULL, 0, NULL))
        WaitForSingleObject(is_in_place, INFINITE);
    if (has_habit("thread-in-layer") && CreateThread(NULL, 0, stay_in_layer, pool, 0, NULL)) {
        while (!DeleteFileA("in-rule"))
            Sleep(10);
    }
}

BOOL DllMain(HINSTANCE self, DWORD reason, void *unused) {
    if (reason == DLL_THREAD_DETACH && device)
        vkDestroyCommandPool(device, TlsGetValue(own_pool_slot), NULL);
    if (reason == DLL_PROCESS_DETACH && has_habit("late-mistake"))
        vkEndCommandBuffer(unbegun);
    if (reason == DLL_PROCESS_DETACH)
        vkDeviceWaitIdle(device);
    return TRUE;
}
