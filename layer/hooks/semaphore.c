#include "hooks.h"

void apply_create_semaphore(Call *call) {
    const WireVkCreateSemaphore *arguments = ARGUMENTS(call, VkCreateSemaphore);
    WireVkSemaphoreCreateInfo info = ITEM(call, arguments->pCreateInfo, WireVkSemaphoreCreateInfo);
    WireVkSemaphoreTypeCreateInfo type =
        ITEM(call, info.VkSemaphoreTypeCreateInfo, WireVkSemaphoreTypeCreateInfo);
    semaphore_add(call->device->id, ITEM(call, arguments->pSemaphore, uint64_t),
                  type.semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE, type.initialValue);
}

void apply_destroy_semaphore(Call *call) {
    Semaphore *semaphore =
        call_find(call, &semaphores, ARGUMENTS(call, VkDestroySemaphore)->semaphore);
    if (semaphore)
        semaphore_remove(semaphore);
}

static void signal_elsewhere(const Call *call, uint64_t handle, uint64_t value) {
    Semaphore *semaphore = call_find(call, &semaphores, handle);
    if (semaphore)
        semaphore_signal_elsewhere(semaphore, value);
}

void apply_signal_semaphore(Call *call) {
    WireVkSemaphoreSignalInfo info =
        ITEM(call, ARGUMENTS(call, VkSignalSemaphore)->pSignalInfo, WireVkSemaphoreSignalInfo);
    signal_elsewhere(call, info.semaphore, info.value);
}

void apply_import_semaphore(Call *call) {
    WireSpan info = ARGUMENTS(call, VkImportSemaphoreFdKHR)->pImportSemaphoreFdInfo;
    signal_elsewhere(call, ITEM(call, info, WireVkImportSemaphoreFdInfoKHR).semaphore, 0);
}
