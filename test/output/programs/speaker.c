// Makes mistakes under the conditions that its words set up, one word after another.
#include "../../findings/programs/app.h"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#define FIND(name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))

static VkBool32 verdict;
static volatile sig_atomic_t traps;
static VkDebugUtilsMessengerEXT messenger;

static VkBool32 on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                           VkDebugUtilsMessageTypeFlagsEXT type,
                           const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    dprintf(STDOUT_FILENO, "heard%s%s%s\n", data->pQueueLabels ? " queue-labels" : "",
            data->pCmdBufLabels ? " buffer-labels" : "", data->pObjects ? " objects" : "");
    return verdict;
}

static void add_messenger(PFN_vkDebugUtilsMessengerCallbackEXT callback) {
    VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = callback};
    FIND(vkCreateDebugUtilsMessengerEXT)(instance, &info, NULL, &messenger);
}

// With no device, the settings are read when the instance is destroyed.
static void start_bare(void) {
    const char *extensions[] = {VK_EXT_DEBUG_REPORT_EXTENSION_NAME,
                                VK_EXT_DEBUG_UTILS_EXTENSION_NAME};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .enabledExtensionCount = 2,
                                 .ppEnabledExtensionNames = extensions};
    vkCreateInstance(&info, NULL, &instance);
}

static void add_null_reporter(void) {
    VkDebugReportCallbackCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT,
        .flags = VK_DEBUG_REPORT_WARNING_BIT_EXT};
    VkDebugReportCallbackEXT reporter = VK_NULL_HANDLE;
    FIND(vkCreateDebugReportCallbackEXT)(instance, &info, NULL, &reporter);
}

static void make_mistake(void) {
    CREATE_POOL(pool, 0, 0);
    VkResult result = vkResetCommandBuffer(new_buffer(pool, PRIMARY, "buffer"), 0);
    dprintf(STDOUT_FILENO, "%s\n", result == VK_SUCCESS ? "passed" : "refused");
}

static void count_trap(int number) {
    traps++;
}

static void do_nothing(int number) {}

static void print_descriptor_count(void) {
    int count = 0;
    DIR *folder = opendir("/proc/self/fd");
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    dprintf(STDOUT_FILENO, "descriptors %d\n", count);
}

static struct {
    int descriptor, original, read_end;
    pthread_t reader;
} clogged;

// Passes on all but the filler, a little at a time.
static void *read_late(void *unused) {
    usleep(400000);
    char bytes[512];
    for (ssize_t size; (size = read(clogged.read_end, bytes, sizeof bytes)) > 0; usleep(1000)) {
        for (ssize_t i = 0; i < size; i++) {
            if (bytes[i])
                dprintf(clogged.original, "%c", bytes[i]);
        }
    }
    return NULL;
}

// Puts a full non-blocking pipe of one page in the descriptor's place.
static void clog_descriptor(int descriptor) {
    int ends[2];
    if (pipe(ends) != 0)
        abort();
    clogged.descriptor = descriptor;
    clogged.original = dup(descriptor);
    clogged.read_end = ends[0];
    fcntl(ends[1], F_SETPIPE_SZ, 4096);
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
    while (write(ends[1], "", 1) == 1) {
    }
    dup2(ends[1], descriptor);
    close(ends[1]);
}

// The reader blocks the timer's signal, so that it interrupts the writer.
static void start_reader_and_timer(void) {
    sigset_t alarm;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    pthread_sigmask(SIG_BLOCK, &alarm, NULL);
    pthread_create(&clogged.reader, NULL, read_late, NULL);
    pthread_sigmask(SIG_UNBLOCK, &alarm, NULL);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 5000}, {0, 5000}}, NULL);
}

static bool obey_vulkan_word(const char *word) {
    if (strcmp(word, "start") == 0) {
        start_app();
    } else if (strcmp(word, "start-bare") == 0) {
        start_bare();
    } else if (strcmp(word, "null-reporter") == 0) {
        add_null_reporter();
    } else if (strcmp(word, "finish") == 0) {
        vkDestroyInstance(instance, NULL);
    } else if (strcmp(word, "mistake") == 0) {
        make_mistake();
    } else if (strcmp(word, "messenger") == 0) {
        add_messenger(on_message);
    } else if (strcmp(word, "null-messenger") == 0) {
        add_messenger(NULL);
    } else if (strcmp(word, "destroy-messenger") == 0) {
        FIND(vkDestroyDebugUtilsMessengerEXT)(instance, messenger, NULL);
    } else if (strcmp(word, "refuse") == 0 || strcmp(word, "allow") == 0) {
        verdict = strcmp(word, "refuse") == 0;
    } else {
        return false;
    }
    return true;
}

static void obey_system_word(const char *word) {
    const char *value = strchr(word, '=') ? strchr(word, '=') + 1 : "";
    int number = (int)strtol(value, NULL, 10);
    if (strncmp(word, "say=", 4) == 0) {
        dprintf(number, "the program speaks\n");
    } else if (strncmp(word, "clog=", 5) == 0) {
        clog_descriptor(number);
    } else if (strcmp(word, "read-late") == 0) {
        start_reader_and_timer();
    } else if (strcmp(word, "unclog") == 0) {
        dup2(clogged.original, clogged.descriptor);
        pthread_join(clogged.reader, NULL);
    } else if (strcmp(word, "catch-traps") == 0) {
        sigaction(SIGTRAP, &(struct sigaction){.sa_handler = count_trap}, NULL);
    } else if (strcmp(word, "traps") == 0) {
        dprintf(STDOUT_FILENO, "traps %d\n", (int)traps);
    } else if (strcmp(word, "descriptors") == 0) {
        print_descriptor_count();
    } else if (strcmp(word, "forbid-growth") == 0) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, 0});
    } else if (strncmp(word, "chdir=", 6) != 0 || chdir(value) != 0) {
        abort();
    }
}

int main(int count, char **words) {
    for (int i = 1; i < count; i++) {
        if (!obey_vulkan_word(words[i]))
            obey_system_word(words[i]);
    }
    return 0;
}
