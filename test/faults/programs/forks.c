// Forks and exits at awkward moments: in signal handlers, callbacks and fork handlers.
#include "actor.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    STORM_PAUSE_MICROSECONDS = 100
};

static volatile sig_atomic_t is_child;

// The parent returns once the child has succeeded.
static bool in_child_of(pid_t child) {
    REQUIRE(child >= 0);
    int status = -1;
    if (child == 0)
        is_child = true;
    else
        REQUIRE(waitpid(child, &status, 0) == child && status == 0);
    return child == 0;
}

// The child takes the steps up to `end-child`, and then the parent takes those after it.
static void skip_childs_steps(pid_t child) {
    if (!in_child_of(child))
        skip_steps_until("end-child");
}

static void fork_child(uint32_t count) {
    (void)count;
    skip_childs_steps(fork());
}

static void fork_without_handlers(uint32_t count) {
    (void)count;
    skip_childs_steps((pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0));
}

static void end_child(uint32_t count) {
    (void)count;
    if (is_child)
        exit(0);
}

static void handle(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    REQUIRE(sigaction(number, &action, NULL) == 0);
}

// In the order of forks.test.ts.
static enum {
    CHILD_QUITS,
    CHILD_EXECS,
    CHILD_EXITS,
    CHILD_RETURNS
} childs_way;

static void fork_in_handler(int number) {
    (void)number;
    int saved = errno;
    if (in_child_of(fork())) {
        if (childs_way == CHILD_QUITS)
            _exit(0);
        if (childs_way == CHILD_EXECS)
            REQUIRE(execl("/bin/true", "true", NULL) == 0);
        if (childs_way == CHILD_EXITS)
            exit(0);
    }
    errno = saved;
}

static void fork_on_signal(uint32_t way) {
    childs_way = way;
    handle(SIGUSR1, fork_in_handler);
}

static void exit_in_handler(int number) {
    (void)number;
    exit(0);
}

static void exit_on_signal(uint32_t count) {
    (void)count;
    handle(SIGUSR1, exit_in_handler);
}

static sigjmp_buf before_call;

static void jump_in_handler(int number) {
    (void)number;
    siglongjmp(before_call, 1);
}

// The jump leads back here, and on to the step after the interrupted one.
static void jump_on_signal(uint32_t count) {
    (void)count;
    handle(SIGUSR1, jump_in_handler);
    (void)sigsetjmp(before_call, true);
    run_remaining_steps();
    exit(0);
}

static pthread_t main_thread, worker;
static sem_t worker_ready, worker_may_go;

static void *work_when_told(void *unused) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    vkDeviceWaitIdle(device);
    sem_post(&worker_ready);
    sem_wait(&worker_may_go);
    cycle_pools(1);
    return unused;
}

static void finish_worker(void) {
    sem_post(&worker_may_go);
    REQUIRE(pthread_join(worker, NULL) == 0);
}

// As a static thread pool does.
static void join_worker_at_exit(uint32_t count) {
    (void)count;
    sem_init(&worker_ready, 0, 0);
    sem_init(&worker_may_go, 0, 0);
    REQUIRE(atexit(finish_worker) == 0);
    REQUIRE(pthread_create(&worker, NULL, work_when_told, NULL) == 0);
    sem_wait(&worker_ready);
}

static void *succeed_main_thread(void *unused) {
    (void)unused;
    REQUIRE(pthread_join(main_thread, NULL) == 0);
    run_remaining_steps();
    exit(0);
}

static void end_thread_in_handler(int number) {
    (void)number;
    pthread_exit(NULL);
}

// Another thread then takes the step after the interrupted one.
static void end_thread_on_signal(uint32_t count) {
    (void)count;
    handle(SIGUSR1, end_thread_in_handler);
    main_thread = pthread_self();
    REQUIRE(pthread_create(&worker, NULL, succeed_main_thread, NULL) == 0);
}

static volatile sig_atomic_t storm_forks_left;

static void start_alarm(void) {
    struct itimerval once = {.it_value.tv_usec = STORM_PAUSE_MICROSECONDS};
    REQUIRE(setitimer(ITIMER_REAL, &once, NULL) == 0);
}

static void fork_in_storm(int number) {
    fork_in_handler(number);
    if (!is_child && --storm_forks_left > 0)
        start_alarm();
}

// Forks wherever a timer finds the thread. Each child returns into the interrupted call.
static void start_storm(uint32_t forks) {
    childs_way = CHILD_RETURNS;
    storm_forks_left = (sig_atomic_t)forks;
    handle(SIGALRM, fork_in_storm);
    start_alarm();
}

static void cycle_until_storm_ends(uint32_t count) {
    (void)count;
    while (!is_child && storm_forks_left > 0)
        cycle_pools(1);
}

static VkBool32 fork_in_callback(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                 VkDebugUtilsMessageTypeFlagsEXT types,
                                 const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    (void)severity, (void)types, (void)data, (void)user;
    fork_in_handler(0);
    return VK_FALSE;
}

static void fork_on_finding(uint32_t way) {
    childs_way = way;
    VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = fork_in_callback};
    PFN_vkCreateDebugUtilsMessengerEXT create =
        (PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(instance,
                                                                  "vkCreateDebugUtilsMessengerEXT");
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    REQUIRE(create(instance, &info, NULL, &messenger) == VK_SUCCESS);
}

static void make_one_mistake(void) {
    make_mistakes(1);
}

static void err_around_forks(uint32_t count) {
    (void)count;
    REQUIRE(pthread_atfork(make_one_mistake, make_one_mistake, NULL) == 0);
}

static void err_in_children(uint32_t count) {
    (void)count;
    REQUIRE(pthread_atfork(NULL, NULL, make_one_mistake) == 0);
}

static void *err_on_thread(void *unused) {
    make_mistakes(1);
    return unused;
}

static void wait_for_erring_thread(void) {
    pthread_t thread = 0;
    REQUIRE(pthread_create(&thread, NULL, err_on_thread, NULL) == 0);
    REQUIRE(pthread_join(thread, NULL) == 0);
}

static void await_thread_before_forks(uint32_t count) {
    (void)count;
    REQUIRE(pthread_atfork(wait_for_erring_thread, NULL, NULL) == 0);
}

static void create_another_device(uint32_t count) {
    (void)count;
    create_device();
}

static void clear_environment(uint32_t count) {
    (void)count;
    REQUIRE(clearenv() == 0);
}

const Step fork_steps[] = {
    {"child", fork_child},
    {"raw-child", fork_without_handlers},
    {"end-child", end_child},
    {"fork-on-signal", fork_on_signal},
    {"exit-on-signal", exit_on_signal},
    {"jump-on-signal", jump_on_signal},
    {"end-thread-on-signal", end_thread_on_signal},
    {"join-at-exit", join_worker_at_exit},
    {"storm", start_storm},
    {"ride-storm", cycle_until_storm_ends},
    {"fork-on-finding", fork_on_finding},
    {"err-around-forks", err_around_forks},
    {"err-in-children", err_in_children},
    {"await-thread-before-forks", await_thread_before_forks},
    {"device", create_another_device},
    {"clear-environment", clear_environment},
    {0},
};
