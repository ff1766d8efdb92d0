// Ways of leaving the shim's picture of a process behind. Usage: escapes fork|jump
#include "steering.h"

#include <pthread.h>
#include <setjmp.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void reset_one_buffer(VkCommandPoolCreateFlags flags) {
    start_app();
    CREATE_POOL(pool, flags, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "frame");
    RECORD(buffer, 0);
    vkResetCommandBuffer(buffer, 0);
}

// The child makes the parent's calls again, but in a pool where the last one is wrong.
static void repeat_in_child(void) {
    reset_one_buffer(RESETTABLE);
    if (fork() == 0)
        reset_one_buffer(0);
    else
        wait(NULL);
}

static jmp_buf failed_test;

static VkBool32 jump_out(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                         VkDebugUtilsMessageTypeFlagsEXT type,
                         const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    longjmp(failed_test, 1);
}

static void *record_elsewhere(void *buffer) {
    RECORD(buffer, 0);
    return NULL;
}

// As when a test framework's callback throws.
static void jump_out_of_callback(void) {
    start_app();
    listen_for_errors(jump_out);
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "frame");
    if (!setjmp(failed_test))
        vkEndCommandBuffer(buffer);
    pthread_t thread;
    pthread_create(&thread, NULL, record_elsewhere, buffer);
    pthread_join(thread, NULL);
}

int main(int count, char **arguments) {
    if (count > 1 && strcmp(arguments[1], "fork") == 0)
        repeat_in_child();
    else
        jump_out_of_callback();
    return 0;
}
