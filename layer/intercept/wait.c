// Waits and polls: everything by which the program learns that work has finished. Each outcome is
// logged before the call returns, with the call number at which the wait began.
#include "capture/batches.h"
#include "capture/capture.h"
#include "capture/sites.h"
#include "intercept/call.h"
#include "intercept/hooks.h"
#include "os/os.h"

typedef struct Wait {
    Device *device;
    Command command;
    uintptr_t caller;
    WireWait body;
    const void *handles;
    const uint64_t *values; // May be NULL.
    uint32_t count;
} Wait;

static Wait begin_wait(const void *handle, Command command, uintptr_t caller,
                       WireWaitSubject subject) {
    WireWait body = {.began = (double)call_latest_number(), .subject = subject};
    return (Wait){device_of(handle), command, caller, body, NULL, NULL, 1};
}

static void prove_fence(Fence *fence, uint64_t began) {
    // After a reset, the fence stands for a later submission than the one that was waited for.
    if (fence && fence->reset_at <= began && fence->horizon.last[0].queue)
        queue_prove(fence->horizon.last[0].queue, fence->horizon.last[0].call);
}

static void prove_queue_of_device(void *entry, void *context) {
    Queue *queue = entry;
    const Wait *wait = context;
    if (queue->device == wait->device)
        queue_prove(queue, (uint64_t)wait->body.began);
}

// The simple proofs, which let the calls that follow be cleared. The checker makes all the others.
static void prove_in_mirror(Wait *wait, const Payload *payload) {
    const WireTarget *targets = (const WireTarget *)(payload->bytes + wait->body.targets.offset);
    uint32_t count = wait->body.targets.count;
    if (wait->body.subject == WAIT_SUBJECT_FENCES && (!wait->body.any || count == 1)) {
        for (uint32_t i = 0; i < count; i++)
            prove_fence(map_peek(&fences, wait->device->id, targets[i].handle),
                        (uint64_t)wait->body.began);
    } else if (wait->body.subject == WAIT_SUBJECT_QUEUE && count) {
        Queue *queue = map_peek(&queues, 0, targets[0].handle);
        if (queue)
            queue_prove(queue, (uint64_t)wait->body.began);
    } else if (wait->body.subject == WAIT_SUBJECT_DEVICE) {
        map_each(&queues, prove_queue_of_device, wait);
    }
}

// A polling loop would flood the log with misses, which prove nothing. The first one is enough.
static bool repeats_last_miss(const Wait *wait) {
    static _Thread_local uint64_t missed_at;
    static _Thread_local uintptr_t missed_by;
    if (wait->body.done)
        return false;
    if (missed_by == wait->caller && missed_at == (uint64_t)wait->body.began)
        return true;
    missed_by = wait->caller;
    missed_at = call_latest_number() + 1;
    return false;
}

static VkResult end_wait(Wait *wait, VkResult result) {
    wait->body.done = result == VK_SUCCESS || result == VK_EVENT_SET ||
                      result == VK_SUBOPTIMAL_KHR || result == VK_ERROR_DEVICE_LOST;
    if (repeats_last_miss(wait))
        return result;
    Call call;
    call_start(&call, wait->device, wait->command, wait->caller, KIND_WAIT, &wait->body,
               sizeof wait->body);
    wait->body.targets = capture_targets(&call.record.payload, wait->handles, wait->count,
                                         wait->values, wait->values ? wait->count : 0);
    os_lock();
    if (wait->body.done)
        prove_in_mirror(wait, &call.record.payload);
    call_tell(&call);
    os_unlock();
    call_finish(&call);
    return result;
}

static VkResult wait_for_fences(VkDevice handle, uint32_t count, const VkFence *handles,
                                VkBool32 all, uint64_t timeout) {
    Wait wait = begin_wait(handle, COMMAND_vkWaitForFences, CALLER, WAIT_SUBJECT_FENCES);
    wait.handles = handles;
    wait.count = count;
    wait.body.any = !all;
    return end_wait(&wait,
                    NEXT(wait.device, vkWaitForFences)(handle, count, handles, all, timeout));
}

static VkResult get_fence_status(VkDevice handle, VkFence fence) {
    Wait wait = begin_wait(handle, COMMAND_vkGetFenceStatus, CALLER, WAIT_SUBJECT_FENCES);
    wait.handles = &fence;
    return end_wait(&wait, NEXT(wait.device, vkGetFenceStatus)(handle, fence));
}

static VkResult queue_wait_idle(VkQueue queue) {
    Wait wait = begin_wait(queue, COMMAND_vkQueueWaitIdle, CALLER, WAIT_SUBJECT_QUEUE);
    wait.handles = &queue;
    return end_wait(&wait, NEXT(wait.device, vkQueueWaitIdle)(queue));
}

static VkResult device_wait_idle(VkDevice handle) {
    Wait wait = begin_wait(handle, COMMAND_vkDeviceWaitIdle, CALLER, WAIT_SUBJECT_DEVICE);
    return end_wait(&wait, NEXT(wait.device, vkDeviceWaitIdle)(handle));
}

static VkResult wait_semaphores_as(Command command, uintptr_t caller, VkDevice handle,
                                   const VkSemaphoreWaitInfo *info, uint64_t timeout) {
    Wait wait = begin_wait(handle, command, caller, WAIT_SUBJECT_SEMAPHORES);
    VkResult result = ((PFN_vkWaitSemaphores)wait.device->next[command])(handle, info, timeout);
    if (!os_readable(info, sizeof *info))
        return result;
    wait.handles = info->pSemaphores;
    wait.values = info->pValues;
    wait.count = info->semaphoreCount;
    wait.body.any = info->flags & VK_SEMAPHORE_WAIT_ANY_BIT;
    return end_wait(&wait, result);
}

static VkResult wait_semaphores(VkDevice handle, const VkSemaphoreWaitInfo *info,
                                uint64_t timeout) {
    return wait_semaphores_as(COMMAND_vkWaitSemaphores, CALLER, handle, info, timeout);
}

static VkResult wait_semaphores_khr(VkDevice handle, const VkSemaphoreWaitInfo *info,
                                    uint64_t timeout) {
    return wait_semaphores_as(COMMAND_vkWaitSemaphoresKHR, CALLER, handle, info, timeout);
}

static VkResult get_counter_as(Command command, uintptr_t caller, VkDevice handle,
                               VkSemaphore semaphore, uint64_t *value) {
    Wait wait = begin_wait(handle, command, caller, WAIT_SUBJECT_COUNTER);
    VkResult result =
        ((PFN_vkGetSemaphoreCounterValue)wait.device->next[command])(handle, semaphore, value);
    // A lost device has no value to give, and has finished all that it ever will.
    uint64_t seen = result == VK_SUCCESS ? *value : UINT64_MAX;
    wait.handles = &semaphore;
    wait.values = &seen;
    return end_wait(&wait, result);
}

static VkResult get_counter(VkDevice handle, VkSemaphore semaphore, uint64_t *value) {
    return get_counter_as(COMMAND_vkGetSemaphoreCounterValue, CALLER, handle, semaphore, value);
}

static VkResult get_counter_khr(VkDevice handle, VkSemaphore semaphore, uint64_t *value) {
    return get_counter_as(COMMAND_vkGetSemaphoreCounterValueKHR, CALLER, handle, semaphore, value);
}

static VkResult get_event_status(VkDevice handle, VkEvent event) {
    Wait wait = begin_wait(handle, COMMAND_vkGetEventStatus, CALLER, WAIT_SUBJECT_EVENT);
    wait.handles = &event;
    return end_wait(&wait, NEXT(wait.device, vkGetEventStatus)(handle, event));
}

static VkResult wait_for_present(VkDevice handle, VkSwapchainKHR swapchain, uint64_t id,
                                 uint64_t timeout) {
    Wait wait = begin_wait(handle, COMMAND_vkWaitForPresentKHR, CALLER, WAIT_SUBJECT_PRESENT);
    wait.handles = &swapchain;
    wait.values = &id;
    return end_wait(&wait, NEXT(wait.device, vkWaitForPresentKHR)(handle, swapchain, id, timeout));
}

static VkResult wait_for_present2(VkDevice handle, VkSwapchainKHR swapchain,
                                  const PresentWait2Info *info) {
    Wait wait = begin_wait(handle, COMMAND_vkWaitForPresent2KHR, CALLER, WAIT_SUBJECT_PRESENT);
    wait.handles = &swapchain;
    wait.values = &info->presentId;
    return end_wait(&wait, ((WaitForPresent2)wait.device->next[COMMAND_vkWaitForPresent2KHR])(
                               handle, swapchain, info));
}

const Hook wait_hooks[] = {
    HOOK(vkWaitForFences, wait_for_fences),
    HOOK(vkGetFenceStatus, get_fence_status),
    HOOK(vkQueueWaitIdle, queue_wait_idle),
    HOOK(vkDeviceWaitIdle, device_wait_idle),
    HOOK(vkWaitSemaphores, wait_semaphores),
    HOOK(vkWaitSemaphoresKHR, wait_semaphores_khr),
    HOOK(vkGetSemaphoreCounterValue, get_counter),
    HOOK(vkGetSemaphoreCounterValueKHR, get_counter_khr),
    HOOK(vkGetEventStatus, get_event_status),
    HOOK(vkWaitForPresentKHR, wait_for_present),
    HOOK(vkWaitForPresent2KHR, wait_for_present2),
    {0},
};
