#include "intercept/call.h"

static void create(Call *call) {
    const WireVkCreateSemaphore *arguments = ARGUMENTS(call, VkCreateSemaphore);
    WireVkSemaphoreCreateInfo info = ITEM(call, arguments->pCreateInfo, WireVkSemaphoreCreateInfo);
    WireVkSemaphoreTypeCreateInfo type =
        ITEM(call, info.VkSemaphoreTypeCreateInfo, WireVkSemaphoreTypeCreateInfo);
    semaphore_add(call->device->id, ITEM(call, arguments->pSemaphore, uint64_t),
                  type.semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE, type.initialValue);
}

const Hook create_semaphore_hook = {.apply = create};

static void destroy(Call *call) {
    Semaphore *semaphore =
        call_find(call, &semaphores, ARGUMENTS(call, VkDestroySemaphore)->semaphore);
    if (semaphore)
        semaphore_remove(semaphore);
}

const Hook destroy_semaphore_hook = {.apply = destroy};

static void signal_elsewhere(const Call *call, uint64_t handle, uint64_t value) {
    Semaphore *semaphore = call_find(call, &semaphores, handle);
    if (semaphore)
        semaphore_signal_elsewhere(semaphore, value);
}

static void signal_from_host(Call *call) {
    WireVkSemaphoreSignalInfo info =
        ITEM(call, ARGUMENTS(call, VkSignalSemaphore)->pSignalInfo, WireVkSemaphoreSignalInfo);
    signal_elsewhere(call, info.semaphore, info.value);
}

const Hook signal_semaphore_hook = {.apply = signal_from_host};

static void import(Call *call) {
    WireSpan info = ARGUMENTS(call, VkImportSemaphoreFdKHR)->pImportSemaphoreFdInfo;
    signal_elsewhere(call, ITEM(call, info, WireVkImportSemaphoreFdInfoKHR).semaphore, 0);
}

const Hook import_semaphore_hook = {.apply = import};
