// Makes a call that names no pool, again and again, each time pausing it a little later
// while another thread destroys every pool. Prints how many races were reported; none is true.
// Usage: preemption DRIVER destroy|reset|trim FIRST_STEP STRIDE
#include "steering.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

enum {
    MOST_POOLS = 1022,
    MOST_STEPS = 600 // enough to find a pool, which comes early in a call
};

static const TestDriver *driver;
static VkCommandPool pools[MOST_POOLS];
static int pool_count;
static long first_step, stride;
static sem_t destroy_now, destroyed, create_now, created;
static atomic_int races, steps_left;
static atomic_bool paused, blocked, exhausted;

static VkBool32 on_error(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                         VkDebugUtilsMessageTypeFlagsEXT type,
                         const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    races += is_race(data);
    return VK_FALSE;
}

static void destroy_pools(void) {
    for (int i = 0; i < pool_count; i++)
        vkDestroyCommandPool(device, pools[i], NULL);
}

static void create_and_use_pools(void) {
    VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    for (int i = 0; i < pool_count; i++) {
        vkCreateCommandPool(device, &info, NULL, &pools[i]);
        vkTrimCommandPool(device, pools[i], 0);
    }
}

static void *replace_pools(void *unused) {
    for (;;) {
        wait_for(&destroy_now);
        destroy_pools();
        sem_post(&destroyed);
        wait_for(&create_now);
        create_and_use_pools();
        sem_post(&created);
    }
    return NULL;
}

// Gives up after a while, since the paused call may hold the layer's lock.
static void let_pools_be_destroyed(void) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += 100000000;
    deadline.tv_sec += deadline.tv_nsec / 1000000000;
    deadline.tv_nsec %= 1000000000;
    paused = true;
    sem_post(&destroy_now);
    blocked = sem_timedwait(&destroyed, &deadline) != 0;
}

// With the trap flag set, each instruction raises SIGTRAP. Other processors offer a program no such
// flag, so there the only pause is before the call.
static void on_trap(int number, siginfo_t *info, void *context) {
    int saved_errno = errno;
    bool steps_on = false;
#ifdef __x86_64__
    const greg_t trap_flag = 0x100;
    greg_t *flags = &((ucontext_t *)context)->uc_mcontext.gregs[REG_EFL];
    steps_on = steps_left-- > 0;
    *flags = steps_on ? *flags | trap_flag : *flags & ~trap_flag;
#endif
    if (!steps_on)
        let_pools_be_destroyed();
    errno = saved_errno;
}

// Runs inside the driver, where a call still holds any pool that it has claimed by mistake.
static void let_pools_be_created(void) {
    // If the call is still being stepped, its pause comes now, and there is no later step to try.
    exhausted = !paused;
    steps_left = 0;
    if (blocked)
        wait_for(&destroyed);
    sem_post(&create_now);
    wait_for(&created);
}

static void call_destroy(void) {
    vkDestroyCommandPool(device, VK_NULL_HANDLE, NULL);
}

static void call_reset(void) {
    vkResetCommandPool(device, VK_NULL_HANDLE, 0);
}

static void call_trim(void) {
    vkTrimCommandPool(device, VK_NULL_HANDLE, 0);
}

static void pause_at_each_step(void (*call)(void)) {
    create_and_use_pools();
    // The first call takes detours, through the dynamic linker for one.
    call();
    blocked = exhausted = false;
    for (long step = first_step; step < MOST_STEPS && !blocked && !exhausted; step += stride) {
        paused = false;
        driver->thread_script()->on_entry = let_pools_be_created;
        steps_left = (int)step;
        (void)raise(SIGTRAP);
        call();
    }
    destroy_pools();
}

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*call)(void);
    } subjects[] = {{"destroy", call_destroy}, {"reset", call_reset}, {"trim", call_trim}};
    void (*call)(void) = NULL;
    for (size_t i = 0; count == 5 && i < sizeof subjects / sizeof *subjects; i++)
        if (strcmp(arguments[2], subjects[i].name) == 0)
            call = subjects[i].call;
    if (!call)
        return 2;

    first_step = strtol(arguments[3], NULL, 10);
    stride = strtol(arguments[4], NULL, 10);
    driver = open_test_driver(arguments[1]);
    start_app();
    listen_for_errors(on_error);
    sem_init(&destroy_now, 0, 0);
    sem_init(&destroyed, 0, 0);
    sem_init(&create_now, 0, 0);
    sem_init(&created, 0, 0);
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = on_trap, .sa_flags = SA_SIGINFO}, NULL);
    start_thread(replace_pools);
    // Each count all but half fills a hash table, so a pool often lies where null is looked for.
    for (pool_count = 30; pool_count <= MOST_POOLS; pool_count = 2 * pool_count + 2)
        pause_at_each_step(call);
    printf("%d races\n", races);
    return 0;
}
