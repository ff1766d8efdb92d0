// Submitting work. It is logged before it goes down, since other threads may see it finish at once.
#include "capture/batches.h"
#include "capture/capture.h"
#include "capture/sites.h"
#include "intercept/call.h"
#include "intercept/hooks.h"
#include "os/os.h"

// What a step is about, as its first fact.
enum {
    STEP_QUEUE,
    STEP_BUFFER,
    STEP_FENCE
};

typedef struct Submission {
    Command command;
    uintptr_t caller;
    VkQueue queue;
    VkFence fence;
    uint32_t count;
    const void *infos;
    size_t info_size;
    CaptureBatch capture;
} Submission;

// All three commands have this signature, but for the type of their infos.
typedef VkResult (*NextSubmit)(VkQueue, uint32_t, const void *, VkFence);

static WireSubmit capture_submission(Payload *payload, Submission submission) {
    WireSubmit body = {
        .queue = BITS(submission.queue),
        .fence = BITS(submission.fence),
        .pointer = capture_array_pointer(submission.infos, submission.count, submission.info_size),
        .count = submission.count,
    };
    body.batches = payload_reserve(
        payload, capture_usable_count(payload, body.pointer, submission.count), sizeof(WireBatch));
    for (uint32_t i = 0; i < body.batches.count && !payload->overflowed; i++) {
        WireBatch batch =
            submission.capture(payload, (const char *)submission.infos + i * submission.info_size);
        payload_put(payload, body.batches, i, &batch, sizeof batch);
    }
    return body;
}

static const WireBatch *batch_at(const Call *call, const WireSubmit *body, uint32_t index) {
    return (const WireBatch *)(call->record.payload.bytes + body->batches.offset) + index;
}

static Buffer *buffer_at(const Call *call, const WireBatch *batch, uint32_t index) {
    return map_peek(&buffers, 0,
                    captured_handle(&call->record.payload, batch->buffers.items, index));
}

static void add_batch_steps(Call *call, uint32_t queue_state, const WireBatch *batch,
                            uint64_t listing) {
    uint32_t command = call->record.header.command;
    steps_add(&call->steps,
              (StepKey){command,
                        queue_state,
                        {STEP_QUEUE, batch->is_protected, batch->buffers.pointer.status}},
              NULL, NULL);
    for (uint32_t i = 0; i < batch->buffers.items.count && !call->steps.must_ask; i++) {
        Buffer *buffer = buffer_at(call, batch, i);
        if (!buffer || buffer->listed_in == listing) {
            call->steps.must_ask = true;
            return;
        }
        buffer->listed_in = listing;
        bool busy = !horizon_passed(&buffer->horizon);
        call->record.header.busy += busy;
        StepKey key = {command,
                       state_id(buffer_state(buffer)),
                       {STEP_BUFFER, batch->is_protected, queue_state, busy}};
        steps_add(&call->steps, key, buffer, NULL);
    }
}

static void add_steps(Call *call, const Device *device, const WireSubmit *body) {
    uint32_t command = call->record.header.command;
    const Queue *queue = map_peek(&queues, 0, body->queue);
    uint32_t queue_state = queue ? state_id(queue->state) : 0;
    call->steps.must_ask |= body->pointer.status != POINTER_STATUS_VALID;
    steps_add(&call->steps, (StepKey){command, queue_state, {STEP_QUEUE}}, NULL, NULL);
    uint64_t listing = buffer_new_listing();
    for (uint32_t i = 0; i < body->batches.count; i++)
        add_batch_steps(call, queue_state, batch_at(call, body, i), listing);
    if (body->fence)
        steps_add_fence(&call->steps, (StepKey){command, 0, {STEP_FENCE}},
                        map_peek(&fences, device->id, body->fence));
}

static void extend_horizons(const Call *call, const Device *device, const WireSubmit *body) {
    Queue *queue = map_peek(&queues, 0, body->queue);
    if (!queue)
        return;
    for (uint32_t i = 0; i < body->batches.count; i++) {
        const WireBatch *batch = batch_at(call, body, i);
        for (uint32_t j = 0; j < batch->buffers.items.count; j++) {
            Buffer *buffer = buffer_at(call, batch, j);
            if (buffer)
                horizon_extend(&buffer->horizon, queue, call_number(call));
            if (buffer && buffer->pool)
                horizon_extend(&buffer->pool->horizon, queue, call_number(call));
        }
    }
    Fence *fence = map_peek(&fences, device->id, body->fence);
    if (fence) {
        fence->horizon = (Horizon){0};
        horizon_extend(&fence->horizon, queue, call_number(call));
    }
}

static VkResult submit(Submission submission) {
    Device *device = device_of(submission.queue);
    bool binds = submission.command == COMMAND_vkQueueBindSparse;
    WireSubmit body = {0};
    Call call;
    call_start(&call, device, submission.command, submission.caller,
               binds ? KIND_BIND_SPARSE : KIND_SUBMIT, &body, sizeof body);
    body = capture_submission(&call.record.payload, submission);
    bool allowed = true;
    os_lock();
    if (binds) {
        // Its fence proves less than a submit's, which only the checker follows.
        fence_forget(device, submission.fence);
        call_tell(&call);
    } else {
        add_steps(&call, device, &body);
        allowed = call_decide(&call);
        if (allowed)
            extend_horizons(&call, device, &body);
    }
    os_unlock();

    VkResult result = VK_ERROR_VALIDATION_FAILED_EXT;
    if (allowed)
        result = ((NextSubmit)device->next[submission.command])(submission.queue, submission.count,
                                                                submission.infos, submission.fence);
    if (allowed && result != VK_SUCCESS)
        call_failed(&call, device, body.queue, result);
    call_finish(&call);
    return result;
}

static VkResult queue_submit(VkQueue queue, uint32_t count, const VkSubmitInfo *infos,
                             VkFence fence) {
    return submit((Submission){COMMAND_vkQueueSubmit, CALLER, queue, fence, count, infos,
                               sizeof *infos, capture_submit_info});
}

static VkResult queue_submit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos,
                              VkFence fence) {
    return submit((Submission){COMMAND_vkQueueSubmit2, CALLER, queue, fence, count, infos,
                               sizeof *infos, capture_submit_info2});
}

static VkResult queue_submit2_khr(VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos,
                                  VkFence fence) {
    return submit((Submission){COMMAND_vkQueueSubmit2KHR, CALLER, queue, fence, count, infos,
                               sizeof *infos, capture_submit_info2});
}

static VkResult queue_bind_sparse(VkQueue queue, uint32_t count, const VkBindSparseInfo *infos,
                                  VkFence fence) {
    return submit((Submission){COMMAND_vkQueueBindSparse, CALLER, queue, fence, count, infos,
                               sizeof *infos, capture_bind_sparse_info});
}

const Hook submit_hooks[] = {
    HOOK(vkQueueSubmit, queue_submit),
    HOOK(vkQueueSubmit2, queue_submit2),
    HOOK(vkQueueSubmit2KHR, queue_submit2_khr),
    HOOK(vkQueueBindSparse, queue_bind_sparse),
    {0},
};
