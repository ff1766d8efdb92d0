// For programs that listen to the layer and steer the test driver.
#pragma once

#include "app.h"
#include "control.h"

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>

static inline const TestDriver *open_test_driver(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    if (!library)
        abort();
    return dlsym(library, "test_driver");
}

static inline void listen_for_errors(PFN_vkDebugUtilsMessengerCallbackEXT callback) {
    VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = callback,
    };
    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    ((PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(
        instance, "vkCreateDebugUtilsMessengerEXT"))(instance, &info, NULL, &messenger);
}

static inline bool is_race(const VkDebugUtilsMessengerCallbackDataEXT *data) {
    return strstr(data->pMessageIdName, "Threading") != NULL;
}

static inline pthread_t start_thread(void *(*run)(void *)) {
    pthread_t thread;
    if (pthread_create(&thread, NULL, run, NULL) != 0)
        abort();
    return thread;
}

static inline void wait_for(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) {
    }
}
