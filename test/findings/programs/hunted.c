// Race hunting without luck. The program has its own clock, and stands in for the layer's sleep.
// Usage: hunted FUNCTION record|allocate|submit|idle
// It prints the length of each delay, in milliseconds.
#include "steering.h"

#include <linux/futex.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum {
    // The layer's waits for its checker are longer.
    LONGEST_DELAY_MILLISECONDS = 20,
    TURNS = 100
};

static _Atomic long now = 1000000;
static void (*_Atomic while_lingering)(void);
static void (*own_call)(void), (*other_call)(void);
static VkCommandPool shared_pool;
static VkCommandBuffer buffers[2];

int clock_gettime(clockid_t clock, struct timespec *time) {
    *time = (struct timespec){now / 1000, now % 1000 * 1000000};
    return 0;
}

// Stands in for syscall(), with the parameters of a futex call.
long intercept(long number, void *word, long operation, long value, const struct timespec *time,
               long fifth, long sixth) __asm__("syscall");

long intercept(long number, void *word, long operation, long value, const struct timespec *time,
               long fifth, long sixth) {
    bool is_wait = number == SYS_futex && (int)operation == FUTEX_WAIT;
    const struct timespec *timeout = is_wait ? time : NULL;
    long milliseconds = timeout ? timeout->tv_sec * 1000 + timeout->tv_nsec / 1000000 : 0;
    if (!milliseconds || milliseconds > LONGEST_DELAY_MILLISECONDS) {
        long (*next)(long, ...) = dlsym(RTLD_NEXT, "syscall");
        return next(number, word, operation, value, time, fifth, sixth);
    }
    printf("%ld ", milliseconds);
    void (*act)(void) = atomic_exchange(&while_lingering, NULL);
    if (act)
        act();
    now += milliseconds;
    return 0;
}

static void record_shadows(void) {
    vkCmdSetLineWidth(buffers[0], 1);
}

static void record_lights(void) {
    vkCmdSetLineWidth(buffers[1], 1);
}

static void allocate(void) {
    VkCommandBuffer buffer = VK_NULL_HANDLE;
    ALLOCATE(shared_pool, &buffer);
}

static void submit(void) {
    vkQueueSubmit(queue, 0, NULL, NULL);
}

static void idle(void) {
    vkDeviceWaitIdle(device);
}

static void *other_thread(void *unused) {
    other_call();
    return NULL;
}

static void take_other_turn(void) {
    pthread_join(start_thread(other_thread), NULL);
}

// The other thread's first call follows a pause, so only this thread's lingers.
static void hand_over(void (*meanwhile)(void)) {
    now += 1000;
    take_other_turn();
    now += 2;
    while_lingering = meanwhile;
    own_call();
}

static void unlocked(void) {
    hand_over(take_other_turn);
}

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_t waiter;
static sem_t has_arrived;

static void *wait_for_lock(void *unused) {
    sem_post(&has_arrived);
    pthread_mutex_lock(&lock);
    other_call();
    pthread_mutex_unlock(&lock);
    return NULL;
}

static void start_waiter(void) {
    waiter = start_thread(wait_for_lock);
    wait_for(&has_arrived);
}

static void locked(void) {
    sem_init(&has_arrived, 0, 0);
    pthread_mutex_lock(&lock);
    hand_over(start_waiter);
    pthread_mutex_unlock(&lock);
    if (!while_lingering)
        pthread_join(waiter, NULL);
}

// Prints two lines, of as many turns each.
static void take_turns(long pause) {
    now += 1000;
    for (int turn = 0; turn < 2 * TURNS; turn++) {
        if (turn == TURNS)
            puts("");
        now += pause;
        (turn % 2 ? own_call : take_other_turn)();
    }
}

static void close_turns(void) {
    take_turns(3);
}

static void waiting_turns(void) {
    take_turns(0);
}

static void distant_turns(void) {
    take_turns(200);
}

static void one_thread(void) {
    for (int turn = 0; turn < TURNS; turn++) {
        own_call();
        other_call();
    }
}

#define FOUR(code) code code code code
#define FROM_NEW_LINE                                                                              \
    take_other_turn();                                                                             \
    vkQueueSubmit(queue, 0, NULL, NULL);

// Every turn is a new pair of sites. The second line follows a pause of ten seconds.
static void many_sites(void) {
    FOUR(FOUR(FOUR(FOUR(FROM_NEW_LINE))))
    puts("");
    now += 10000;
    FOUR(FOUR(FOUR(FOUR(FROM_NEW_LINE))))
}

#define CASE(function)                                                                             \
    { #function, function }

static const struct {
    const char *name;
    void (*run)(void);
} cases[] = {
    CASE(unlocked),      CASE(locked),     CASE(close_turns), CASE(waiting_turns),
    CASE(distant_turns), CASE(one_thread), CASE(many_sites),
};

static const struct {
    const char *name;
    void (*own)(void), (*other)(void);
} subjects[] = {
    {"record", record_shadows, record_lights},
    {"allocate", allocate, record_lights},
    {"submit", submit, submit},
    {"idle", idle, submit},
};

int main(int count, char **arguments) {
    if (count != 3)
        return EXIT_FAILURE;
    start_app();
    CREATE_POOL(pool, 0, 0);
    shared_pool = pool;
    for (int i = 0; i < 2; i++) {
        buffers[i] = new_buffer(pool, PRIMARY, i ? "lights" : "shadows");
        BEGIN(buffers[i], 0);
    }
    submit();
    for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++) {
        if (strcmp(subjects[i].name, arguments[2]) == 0) {
            own_call = subjects[i].own;
            other_call = subjects[i].other;
        }
    }
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        if (own_call && strcmp(cases[i].name, arguments[1]) == 0)
            cases[i].run();
    return EXIT_SUCCESS;
}
