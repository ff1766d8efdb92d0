#include "hooks/sync/sync.h"

static Semaphore *semaphore_named(const Call *call, uint64_t handle) {
    return call_find(call, &semaphores, handle);
}

void describe_wait_on(Call *call, Semaphore *semaphore, uint64_t value) {
    Device *device = call->device;
    if (!semaphore)
        return;
    call->lookup.has_changed_semaphores = true;
    if (!is_timeline(semaphore))
        lookup_ask_if(&call->lookup, device->may_have_unpromised_waits);
    else if (value > semaphore->promised && !(semaphore->traits & TRAIT_SHARED))
        device->may_have_unpromised_waits = true;
    lookup_ask_if(&call->lookup,
                  !semaphore_admit_wait(semaphore, value, device->max_timeline_difference));
}

void describe_signal_of(Call *call, Semaphore *semaphore, uint64_t value) {
    if (!semaphore)
        return;
    call->lookup.has_changed_semaphores = true;
    lookup_ask_if(&call->lookup,
                  !semaphore_admit_signal(semaphore, value, call->device->max_timeline_difference));
}

void apply_create_semaphore(Call *call) {
    const WireVkCreateSemaphore *arguments = ARGUMENTS(call, VkCreateSemaphore);
    WireVkSemaphoreCreateInfo info = ITEM(call, arguments->pCreateInfo, WireVkSemaphoreCreateInfo);
    WireVkSemaphoreTypeCreateInfo type =
        ITEM(call, info.VkSemaphoreTypeCreateInfo, WireVkSemaphoreTypeCreateInfo);
    WireSpan link = info.VkExportSemaphoreWin32HandleInfoKHR;
    bool is_named = ITEM(call, link, WireVkExportSemaphoreWin32HandleInfoKHR).name;
    semaphore_add(call->device->id, ITEM(call, arguments->pSemaphore, uint64_t), type,
                  is_named ? TRAIT_SHARED : 0);
}

void describe_destroy_semaphore(Call *call) {
    Semaphore *semaphore = semaphore_named(call, ARGUMENTS(call, VkDestroySemaphore)->semaphore);
    lookup_ask_if(&call->lookup, semaphore && !semaphore_is_idle(semaphore));
}

void apply_destroy_semaphore(Call *call) {
    Semaphore *semaphore = semaphore_named(call, ARGUMENTS(call, VkDestroySemaphore)->semaphore);
    if (semaphore)
        semaphore_remove(semaphore);
}

static WireVkSemaphoreSignalInfo signal_info(const Call *call) {
    return ITEM(call, ARGUMENTS(call, VkSignalSemaphore)->pSignalInfo, WireVkSemaphoreSignalInfo);
}

void describe_signal_semaphore(Call *call) {
    WireVkSemaphoreSignalInfo info = signal_info(call);
    Semaphore *semaphore = semaphore_named(call, info.semaphore);
    uint64_t limit = call->device->max_timeline_difference;
    call->lookup.has_changed_semaphores = true;
    lookup_ask_if(&call->lookup,
                  semaphore && !semaphore_admit_host_signal(semaphore, info.value, limit));
}

void apply_signal_semaphore(Call *call) {
    WireVkSemaphoreSignalInfo info = signal_info(call);
    Semaphore *semaphore = semaphore_named(call, info.semaphore);
    if (semaphore)
        semaphore_signal_elsewhere(semaphore, info.value);
}

static void doubt_unless_timeline(Call *call, uint64_t handle) {
    const Semaphore *semaphore = semaphore_named(call, handle);
    lookup_ask_if(&call->lookup, semaphore && !is_timeline(semaphore));
}

void precheck_wait_for_semaphores(Call *call) {
    WireSpan info = ARGUMENTS(call, VkWaitSemaphores)->pWaitInfo;
    WireSpan handles = ITEM(call, info, WireVkSemaphoreWaitInfo).pSemaphores;
    for (uint32_t i = 0; i < handles.count; i++)
        doubt_unless_timeline(call, ITEMS(call, handles, uint64_t)[i]);
}

void precheck_poll_semaphore(Call *call) {
    doubt_unless_timeline(call, ARGUMENTS(call, VkGetSemaphoreCounterValue)->semaphore);
}

// A call for a Windows handle has the same record as its twin for a descriptor.
static WireVkImportSemaphoreFdInfoKHR import_info(const Call *call) {
    WireSpan info = ARGUMENTS(call, VkImportSemaphoreFdKHR)->pImportSemaphoreFdInfo;
    return ITEM(call, info, WireVkImportSemaphoreFdInfoKHR);
}

void precheck_import_semaphore(Call *call) {
    const Semaphore *semaphore = semaphore_named(call, import_info(call).semaphore);
    lookup_ask_if(&call->lookup, semaphore && !semaphore_is_idle(semaphore));
}

void apply_import_semaphore(Call *call) {
    WireVkImportSemaphoreFdInfoKHR info = import_info(call);
    Semaphore *semaphore = semaphore_named(call, info.semaphore);
    if (!semaphore)
        return;
    bool is_temporary = (info.flags & VK_SEMAPHORE_IMPORT_TEMPORARY_BIT) && !is_timeline(semaphore);
    // Only the checker knows whether that signal is an acquire's, which the import replaces.
    if (semaphore->traits & TRAIT_SIGNALLED)
        semaphore->since = 0;
    semaphore->traits |= is_temporary ? TRAIT_TEMPORARY_IMPORT : TRAIT_SHARED;
    semaphore_signal_elsewhere(semaphore, 0);
}

static Semaphore *exported(const Call *call, bool *is_copy) {
    WireSpan span = ARGUMENTS(call, VkGetSemaphoreFdKHR)->pGetFdInfo;
    WireVkSemaphoreGetFdInfoKHR info = ITEM(call, span, WireVkSemaphoreGetFdInfoKHR);
    Semaphore *semaphore = semaphore_named(call, info.semaphore);
    *is_copy = info.handleType == VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT && semaphore &&
               !is_timeline(semaphore);
    return semaphore;
}

void precheck_export_semaphore(Call *call) {
    bool is_copy = false;
    const Semaphore *semaphore = exported(call, &is_copy);
    lookup_ask_if(&call->lookup, is_copy && (!semaphore_may_be_awaited(semaphore) ||
                                             call->device->may_have_unpromised_waits));
}

void apply_export_semaphore(Call *call) {
    bool is_copy = false;
    Semaphore *semaphore = exported(call, &is_copy);
    if (!semaphore)
        return;
    clock_accept(&semaphore->proof);
    if (is_copy)
        semaphore_spend(semaphore);
    else if (!(semaphore->traits & TRAIT_TEMPORARY_IMPORT))
        semaphore->traits |= TRAIT_SHARED;
}
