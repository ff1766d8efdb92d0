// A wait with no timeout, for a fence that no work is known to signal. It goes down in slices, and
// between them the checker hears how long it has lasted.
#include "hooks.h"
#include "intercept/judging.h"

enum {
    SLICE_MILLISECONDS = 500,
    MOST_SLICES = 600,
    // A process that uses less than a tenth of a processor is only idling.
    IDLE_SHARE = 10
};

static bool may_never_end(const Call *call) {
    const WireVkWaitForFences *wait = ARGUMENTS(call, VkWaitForFences);
    uint32_t in_doubt = 0;
    os_lock();
    for (uint32_t i = 0; i < wait->pFences.count; i++) {
        const Fence *fence = call_find(call, &fences, ITEMS(call, wait->pFences, uint64_t)[i]);
        in_doubt += fence && !(is_in_epoch(fence->cached.since) &&
                               (fence->cached.state.traits & TRAIT_SIGNALLED));
    }
    os_unlock();
    return LOAD(always_asks) || (in_doubt && (wait->waitAll || in_doubt == wait->pFences.count));
}

static VkResult wait_one_slice(const Call *call) {
    const WireVkWaitForFences *wait = ARGUMENTS(call, VkWaitForFences);
    return ((PFN_vkWaitForFences)call->next)((VkDevice)call->handle, wait->pFences.count,
                                             ITEMS(call, wait->pFences, VkFence), wait->waitAll,
                                             (uint64_t)SLICE_MILLISECONDS * 1000000);
}

void precede_wait_for_fences(Call *call) {
    WireStall *stall = &ARGUMENTS(call, VkWaitForFences)->stall;
    for (int slice = 0; stall->has_no_timeout && slice < MOST_SLICES && !call->has_findings &&
                        instance_is_checked(call->instance) && may_never_end(call);
         slice++) {
        uint64_t order = latest_order();
        uint64_t began = os_milliseconds();
        uint64_t used = os_processor_milliseconds();
        VkResult result = wait_one_slice(call);
        if (result != VK_TIMEOUT) {
            call->result = result;
            call->next = NULL;
            return;
        }
        // A slice counts for no more than its length, so time in a debugger is no stall.
        uint64_t elapsed = os_milliseconds() - began;
        uint32_t length = elapsed < SLICE_MILLISECONDS ? (uint32_t)elapsed : SLICE_MILLISECONDS;
        bool is_quiet = latest_order() == order &&
                        os_processor_milliseconds() - used < SLICE_MILLISECONDS / IDLE_SHARE;
        stall->waited_milliseconds += length;
        stall->quiet_milliseconds = is_quiet ? stall->quiet_milliseconds + length : 0;
        precheck(call, NULL);
    }
}
