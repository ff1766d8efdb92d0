// Submitting and binding.
#include "hooks/sync/sync.h"

// Semaphores, `stride` words apart, and the values of the first `value_count`.
typedef struct Operations {
    const uint64_t *handles, *values;
    uint32_t count, value_count, stride;
} Operations;

// The three kinds of batch in one form.
typedef struct Batch {
    Operations waits, signals;
    const uint64_t *buffers;
    const WireVkCommandBufferSubmitInfo *buffer_infos; // In version 2, where `buffers` lie.
    uint32_t buffer_count;
    bool is_protected;
} Batch;

static Operations listed(const Call *call, WireSpan handles, WireSpan values) {
    return (Operations){ITEMS(call, handles, uint64_t), ITEMS(call, values, uint64_t),
                        handles.count, values.count, 1};
}

static Operations in_infos(const Call *call, WireSpan infos) {
    const uint64_t *pairs = ITEMS(call, infos, uint64_t);
    return (Operations){pairs, pairs + 1, infos.count, infos.count, 2};
}

static Batch with_semaphores(const Call *call, WireSpan waits, WireSpan signals, WireSpan link) {
    WireVkTimelineSemaphoreSubmitInfo values = ITEM(call, link, WireVkTimelineSemaphoreSubmitInfo);
    return (Batch){.waits = listed(call, waits, values.pWaitSemaphoreValues),
                   .signals = listed(call, signals, values.pSignalSemaphoreValues)};
}

static Batch submit_batch(const Call *call, uint32_t index) {
    const WireVkSubmitInfo *info =
        ITEMS(call, ARGUMENTS(call, VkQueueSubmit)->pSubmits, WireVkSubmitInfo) + index;
    Batch batch = with_semaphores(call, info->pWaitSemaphores, info->pSignalSemaphores,
                                  info->VkTimelineSemaphoreSubmitInfo);
    batch.buffers = ITEMS(call, info->pCommandBuffers, uint64_t);
    batch.buffer_count = info->pCommandBuffers.count;
    batch.is_protected =
        ITEM(call, info->VkProtectedSubmitInfo, WireVkProtectedSubmitInfo).protectedSubmit;
    return batch;
}

static Batch submit2_batch(const Call *call, uint32_t index) {
    const WireVkSubmitInfo2 *info =
        ITEMS(call, ARGUMENTS(call, VkQueueSubmit2)->pSubmits, WireVkSubmitInfo2) + index;
    return (Batch){in_infos(call, info->pWaitSemaphoreInfos),
                   in_infos(call, info->pSignalSemaphoreInfos),
                   ITEMS(call, info->pCommandBufferInfos, uint64_t),
                   ITEMS(call, info->pCommandBufferInfos, WireVkCommandBufferSubmitInfo),
                   info->pCommandBufferInfos.count,
                   info->flags & VK_SUBMIT_PROTECTED_BIT};
}

// The two versions have their parameters in the same places.
static Batch batch_at(const Call *call, uint32_t index) {
    bool is_first_version = call->record.header.command == COMMAND_vkQueueSubmit;
    return is_first_version ? submit_batch(call, index) : submit2_batch(call, index);
}

static CommandBuffer *buffer_at(Batch batch, size_t index) {
    size_t stride = batch.buffer_infos ? sizeof *batch.buffer_infos / sizeof *batch.buffers : 1;
    return map_peek(&buffers, 0, batch.buffers[index * stride]);
}

// The signals that one buffer's stripes add to the batch's.
static Operations stripes_at(const Call *call, Batch batch, uint32_t index) {
    WireSpan link = batch.buffer_infos[index].VkRenderPassStripeSubmitInfoARM;
    return in_infos(call,
                    ITEM(call, link, WireVkRenderPassStripeSubmitInfoARM).pStripeSemaphoreInfos);
}

static Semaphore *semaphore_at(const Call *call, Operations list, size_t index, uint64_t *value) {
    *value = index < list.value_count ? list.values[index * list.stride] : 0;
    return call_find(call, &semaphores, list.handles[index * list.stride]);
}

static void describe_operations(Call *call, Operations list,
                                void (*describe)(Call *call, Semaphore *semaphore,
                                                 uint64_t value)) {
    for (uint32_t i = 0; i < list.count; i++) {
        uint64_t value = 0;
        Semaphore *semaphore = semaphore_at(call, list, i, &value);
        lookup_ask_if(&call->lookup,
                      semaphore && is_timeline(semaphore) && list.value_count != list.count);
        describe(call, semaphore, value);
    }
}

static void describe_semaphores(Call *call, Batch batch) {
    describe_operations(call, batch.waits, describe_wait_on);
    for (uint32_t i = 0; batch.buffer_infos && i < batch.buffer_count; i++)
        describe_operations(call, stripes_at(call, batch, i), describe_signal_of);
    describe_operations(call, batch.signals, describe_signal_of);
}

// Here and below, `point` has no queue for a sparse bind.
static void take_waits(const Call *call, Operations waits, Point point, VectorClock *awaited) {
    for (uint32_t i = 0; i < waits.count; i++) {
        uint64_t value = 0;
        Semaphore *semaphore = semaphore_at(call, waits, i, &value);
        if (!semaphore)
            continue;
        semaphore_use(semaphore, point);
        semaphore_wait(semaphore, value, awaited);
    }
}

static void give_signals(const Call *call, Operations signals, Point point) {
    for (uint32_t i = 0; i < signals.count; i++) {
        uint64_t value = 0;
        Semaphore *semaphore = semaphore_at(call, signals, i, &value);
        if (semaphore)
            semaphore_signal(semaphore, point, value);
    }
}

static void describe_batch(Lookup *lookup, uint32_t queue_id, Batch batch) {
    uint32_t flags = batch.is_protected ? KEY_FLAG_PROTECTED : 0;
    if (flags)
        lookup_add(lookup, queue_id, 0, flags);
    for (uint32_t i = 0; i < batch.buffer_count && !lookup->must_ask; i++) {
        CommandBuffer *buffer = buffer_at(batch, i);
        lookup_add_buffer(lookup, buffer, queue_id, flags);
        for (CommandBuffer *held = buffer ? buffer_reach(buffer, TO_HELD) : NULL; held;
             held = held->next_reached[TO_HELD])
            lookup_add_buffer(lookup, held, queue_id, flags | KEY_FLAG_EXECUTED);
    }
}

static bool pass_regions(const CommandBuffer *buffer, uint64_t open_regions[REGION_COUNT]) {
    bool has_labels = balance_pass(buffer->balances[REGION_LABEL], &open_regions[REGION_LABEL]);
    return balance_pass(buffer->balances[REGION_MARKER], &open_regions[REGION_MARKER]) &&
           has_labels;
}

// For what depends on the order of the buffers: their labels, and suspended passes.
static void consider_order(Call *call, uint32_t batch_count) {
    uint64_t open_regions[REGION_COUNT];
    memcpy(open_regions, call->queue->open_regions, sizeof open_regions);
    uint64_t order = 0;
    uint32_t traits = 0;
    for (uint32_t i = 0; i < batch_count; i++) {
        Batch batch = batch_at(call, i);
        order = digest_with(order, batch.buffer_count);
        for (uint32_t j = 0; j < batch.buffer_count; j++) {
            const CommandBuffer *buffer = buffer_at(batch, j);
            State state = buffer ? buffer_state(buffer) : (State){0};
            order = digest_with(order, state.id);
            traits |= state.traits;
            lookup_ask_if(&call->lookup, buffer && !pass_regions(buffer, open_regions));
        }
    }
    if (traits & TRAIT_CHAINED)
        lookup_mix_in(&call->lookup, order);
}

void describe_submit(Call *call) {
    const WireVkQueueSubmit *submit = ARGUMENTS(call, VkQueueSubmit);
    uint32_t queue_id = call->queue ? call->queue->state_id : 0;
    if (call->queue)
        consider_order(call, submit->pSubmits.count);
    lookup_add(&call->lookup, queue_id, 0, 0);
    for (uint32_t i = 0; i < submit->pSubmits.count; i++) {
        Batch batch = batch_at(call, i);
        describe_semaphores(call, batch);
        describe_batch(&call->lookup, queue_id, batch);
    }
    describe_fence(call, submit->fence);
}

// A position for the call, one for each batch and buffer, and one for the fence.
void apply_submit(Call *call) {
    const WireVkQueueSubmit *submit = ARGUMENTS(call, VkQueueSubmit);
    Queue *queue = call->queue;
    if (!queue)
        return;
    queue->last_submit = call->record.header.order;
    queue->submitted++;
    for (uint32_t i = 0; i < submit->pSubmits.count; i++) {
        Batch batch = batch_at(call, i);
        queue->submitted++;
        take_waits(call, batch.waits, (Point){queue, queue->submitted}, &queue->awaited);
        for (uint32_t j = 0; j < batch.buffer_count; j++) {
            CommandBuffer *buffer = buffer_at(batch, j);
            queue->submitted++;
            if (!buffer)
                continue;
            buffer_submit(buffer, (Point){queue, queue->submitted});
            pass_regions(buffer, queue->open_regions);
        }
        for (uint32_t j = 0; batch.buffer_infos && j < batch.buffer_count; j++)
            give_signals(call, stripes_at(call, batch, j), (Point){queue, queue->submitted});
        give_signals(call, batch.signals, (Point){queue, queue->submitted});
    }
    Point end = {queue, queue->submitted++};
    Fence *fence = call_find(call, &fences, submit->fence);
    if (fence) {
        last_use_extend(&fence->last_use, end);
        fence->proof = queue_clock(queue);
    }
}

static Batch bind_batch(const Call *call, uint32_t index) {
    const WireVkBindSparseInfo *info =
        ITEMS(call, ARGUMENTS(call, VkQueueBindSparse)->pBindInfo, WireVkBindSparseInfo) + index;
    return with_semaphores(call, info->pWaitSemaphores, info->pSignalSemaphores,
                           info->VkTimelineSemaphoreSubmitInfo);
}

void describe_bind(Call *call) {
    const WireVkQueueBindSparse *arguments = ARGUMENTS(call, VkQueueBindSparse);
    lookup_add_bare(&call->lookup, 0);
    lookup_ask_if(&call->lookup, !call->queue);
    for (uint32_t i = 0; i < arguments->pBindInfo.count; i++)
        describe_semaphores(call, bind_batch(call, i));
    describe_fence(call, arguments->fence);
}

void apply_bind(Call *call) {
    const WireVkQueueBindSparse *arguments = ARGUMENTS(call, VkQueueBindSparse);
    VectorClock awaited = {0};
    for (uint32_t i = 0; call->queue && i < arguments->pBindInfo.count; i++) {
        Batch batch = bind_batch(call, i);
        take_waits(call, batch.waits, (Point){0}, &awaited);
        give_signals(call, batch.signals, (Point){0});
    }
    promise_fence(call, arguments->fence, (Present){0}, &awaited);
}
