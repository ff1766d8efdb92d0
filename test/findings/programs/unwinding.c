// Leaves each call without returning from it, and then uses its pools on another thread.
// Usage: unwinding DRIVER throw|jump|below
#include "steering.h"

#include <setjmp.h>
#include <stdio.h>

void throw_exception(void);
bool throws(void (*run)(void));

static const TestDriver *driver;
static bool jumps;
static _Thread_local jmp_buf failed_test;
static _Thread_local bool escapes_from_callback;
static bool faulty, escaped;
static int races;

static VkCommandPool primaries, secondaries;
static VkCommandBuffer recording, executable, secondary, sibling;
static VkEvent event;

static VkBool32 on_error(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                         VkDebugUtilsMessageTypeFlagsEXT type,
                         const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    if (escapes_from_callback && jumps)
        longjmp(failed_test, 1);
    if (escapes_from_callback)
        throw_exception();
    races += is_race(data);
    return VK_TRUE;
}

static void escape_from(void (*call)(void)) {
    escapes_from_callback = true;
    if (!jumps)
        escaped = throws(call);
    else if (setjmp(failed_test))
        escaped = true;
    else
        call();
    escapes_from_callback = false;
}

// Each call is legal, unless `faulty` is set.

static VkCommandBuffer target(void) {
    return faulty ? executable : recording;
}

static VkFlags flags(void) {
    return faulty ? 0x100 : 0;
}

static void dispatch(void) {
    vkCmdDispatch(target(), 1, 1, 1);
}

static void set_event(void) {
    vkCmdSetEvent(target(), event, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
}

static void label(void) {
    VkDebugUtilsLabelEXT info = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                 .pLabelName = "pass"};
    ((PFN_vkCmdInsertDebugUtilsLabelEXT)vkGetInstanceProcAddr(
        instance, "vkCmdInsertDebugUtilsLabelEXT"))(target(), &info);
}

static void execute(void) {
    vkCmdExecuteCommands(target(), 1, &secondary);
}

static void execute_several(void) {
    vkCmdExecuteCommands(recording, 2,
                         (VkCommandBuffer[]){secondary, faulty ? executable : sibling});
}

static void begin(void) {
    BEGIN(executable, flags());
}

static void end(void) {
    vkEndCommandBuffer(target());
}

static void reset_buffer(void) {
    vkResetCommandBuffer(executable, flags());
}

static void reset_pool(void) {
    vkResetCommandPool(device, primaries, flags());
}

static void trim_pool(void) {
    vkTrimCommandPool(device, primaries, flags());
}

static void allocate(void) {
    new_buffer(primaries, (VkCommandBufferLevel)flags(), "spare");
}

static void free_buffer(void) {
    vkFreeCommandBuffers(device, primaries, 1, faulty ? &secondary : &executable);
}

static void destroy_pool(void) {
    if (faulty)
        SUBMIT(executable, VK_NULL_HANDLE);
    vkDestroyCommandPool(device, primaries, NULL);
}

static void submit(void) {
    VkCommandBuffer buffer = faulty ? recording : executable;
    SUBMIT(buffer, VK_NULL_HANDLE);
}

static void reset_secondaries(void) {
    vkResetCommandPool(device, secondaries, 0);
}

typedef struct Case {
    const char *name;
    void (*call)(void);
    void (*overlaps)(void); // if set, the fault is that another thread is inside this
} Case;

static const Case cases[] = {
    {"vkCmdDispatch", dispatch, NULL},
    {"vkCmdSetEvent", set_event, NULL},
    {"vkCmdInsertDebugUtilsLabelEXT", label, NULL},
    {"vkCmdExecuteCommands", execute, NULL},
    {"vkCmdExecuteCommands with two", execute_several, NULL},
    {"vkBeginCommandBuffer", begin, NULL},
    {"vkEndCommandBuffer", end, NULL},
    {"vkResetCommandBuffer", reset_buffer, NULL},
    {"vkResetCommandPool", reset_pool, NULL},
    {"vkTrimCommandPool", trim_pool, NULL},
    {"vkAllocateCommandBuffers", allocate, NULL},
    {"vkFreeCommandBuffers", free_buffer, NULL},
    {"vkDestroyCommandPool", destroy_pool, NULL},
    {"vkQueueSubmit", submit, NULL},
    {"a command during a trim", dispatch, trim_pool},
    {"an execution during a reset", execute, reset_secondaries},
    {"a reset during an execution", reset_secondaries, execute},
};
static const Case *current;

static void make_objects(void) {
    CREATE_POOL(first, RESETTABLE, 0);
    CREATE_POOL(second, RESETTABLE, 0);
    primaries = first;
    secondaries = second;
    recording = new_buffer(primaries, PRIMARY, "recording");
    executable = new_buffer(primaries, PRIMARY, "executable");
    secondary = new_buffer(secondaries, SECONDARY, "secondary");
    sibling = new_buffer(secondaries, SECONDARY, "sibling");
    BEGIN(recording, 0);
    RECORD(executable, 0);
    RECORD(secondary, 0);
    RECORD(sibling, 0);
}

static void *escape_from_current(void *unused) {
    escape_from(current->call);
    return NULL;
}

static void escape_on_another_thread(void) {
    pthread_join(start_thread(escape_from_current), NULL);
}

static void *use_the_pools(void *unused) {
    vkDeviceWaitIdle(device);
    vkResetCommandPool(device, primaries, 0);
    vkResetCommandPool(device, secondaries, 0);
    // These take the place of any that were destroyed.
    make_objects();
    execute();
    return NULL;
}

static void *trim(void *unused) {
    trim_pool();
    return NULL;
}

static void trim_on_another_thread(void) {
    pthread_join(start_thread(trim), NULL);
}

static void try_current(bool from_below) {
    // A legal round first, so that the shim has learnt the call.
    make_objects();
    current->call();
    make_objects();
    escaped = false;
    if (from_below) {
        // The driver's hook stands for the callback of a layer further down.
        driver->thread_script()->on_entry = throw_exception;
        escaped = throws(current->call);
        driver->thread_script()->on_entry = NULL;
    } else if (current->overlaps) {
        driver->thread_script()->on_entry = escape_on_another_thread;
        current->overlaps();
    } else {
        faulty = true;
        escape_from(current->call);
        faulty = false;
    }

    races = 0;
    pthread_join(start_thread(use_the_pools), NULL);
    int false_races = races;
    driver->thread_script()->on_entry = trim_on_another_thread;
    dispatch();
    printf("%s: %s, %d false races, %d true\n", current->name, escaped ? "escaped" : "returned",
           false_races, races - false_races);
}

int main(int count, char **arguments) {
    if (count < 3)
        return 2;
    driver = open_test_driver(arguments[1]);
    jumps = strcmp(arguments[2], "jump") == 0;
    start_app();
    listen_for_errors(on_error);
    vkCreateEvent(device, &(VkEventCreateInfo){.sType = VK_STRUCTURE_TYPE_EVENT_CREATE_INFO}, NULL,
                  &event);
    for (current = cases; current < cases + sizeof cases / sizeof *cases; current++)
        try_current(strcmp(arguments[2], "below") == 0);
    return 0;
}
