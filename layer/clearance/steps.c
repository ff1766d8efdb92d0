#include "clearance/steps.h"

#include "capture/copier.h"
#include "channel/channel.h"
#include "clearance/objects.h"
#include "clearance/primer.h"
#include "vulkan_extras.h"

// Once this is full old steps are overwritten, and have to be learnt again.
enum {
    CLEAN_STEPS = 16384,
    PROBES = 8
};

typedef struct Change {
    Belief *belief;
    State next;
} Change;

static CleanStep clean_steps[CLEAN_STEPS];

static bool is_same_step(const WireCleanStep *one, const WireCleanStep *other) {
    return one->subject == other->subject && one->context == other->context &&
           one->flags == other->flags;
}

static const WireCleanStep *find_primed(uint64_t digest, const WireCleanStep *step) {
    size_t low = 0;
    for (size_t high = primed_step_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (primed_steps[middle].digest < digest)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < primed_step_count && primed_steps[low].digest == digest; low++) {
        if (is_same_step(&primed_steps[low].step, step))
            return &primed_steps[low].step;
    }
    return NULL;
}

// Where the step is, or else where to put it.
static CleanStep *slot_for(uint64_t digest, const WireCleanStep *step, bool *found) {
    size_t home =
        map_hash(digest ^ ((uint64_t)step->subject << 40 | step->context << 8 | step->flags));
    for (size_t probe = 0; probe < PROBES; probe++) {
        CleanStep *slot = &clean_steps[(home + probe) % CLEAN_STEPS];
        *found = slot->digest == digest && is_same_step(&slot->step, step);
        if (*found || !slot->digest)
            return slot;
    }
    static size_t turn;
    return &clean_steps[(home + turn++ % PROBES) % CLEAN_STEPS];
}

static const WireCleanStep *remember(const Steps *steps, const WireCleanStep *step) {
    uint64_t digest = digest_with(steps->digest, steps->owner);
    CleanStep *slot = slot_for(digest, step, &(bool){false});
    *slot = (CleanStep){digest, *step};
    return &slot->step;
}

static const WireCleanStep *find_clean(const Steps *steps, const WireCleanStep *step) {
    bool found = false;
    const CleanStep *slot = slot_for(digest_with(steps->digest, steps->owner), step, &found);
    if (found)
        return &slot->step;
    const WireCleanStep *primed = steps->is_primed ? find_primed(steps->digest, step) : NULL;
    return primed ? remember(steps, primed) : NULL;
}

void steps_init(Steps *steps, uint32_t owner, bool is_primed, uint64_t digest) {
    steps->owner = owner;
    steps->is_primed = is_primed;
    steps->digest = digest;
    steps->must_ask = steps->has_changed_semaphores = false;
    steps->is_empty = true;
    steps->listing = moment_now();
    steps->created = (State){0};
    payload_init(&steps->changes);
}

void steps_consider(Steps *steps, uint64_t value) {
    if (steps->digest)
        steps->digest = digest_with(steps->digest, value);
}

// The next state goes to `belief`, or without one to what the call creates.
static void add(Steps *steps, WireCleanStep step, Belief *belief) {
    steps->is_empty = false;
    const WireCleanStep *found = steps->must_ask ? NULL : find_clean(steps, &step);
    if (found && belief)
        payload_add(&steps->changes, &(Change){belief, found->next}, 1, sizeof(Change));
    else if (found)
        steps->created = found->next;
    steps->must_ask |= !found || steps->changes.overflowed;
}

static void add_about(Steps *steps, uint32_t subject, uint32_t context, uint32_t flags,
                      Belief *belief) {
    steps->must_ask |= !subject;
    add(steps, (WireCleanStep){.subject = subject, .context = context, .flags = flags}, belief);
}

void steps_add(Steps *steps, uint32_t subject, uint32_t context, uint32_t flags) {
    add_about(steps, subject, context, flags, NULL);
}

void steps_add_bare(Steps *steps, uint32_t flags) {
    add(steps, (WireCleanStep){.flags = flags}, NULL);
}

static uint32_t pending_flag(const Horizon *horizon) {
    return horizon_is_passed(horizon) ? 0 : STEP_FLAG_PENDING;
}

void steps_add_pool(Steps *steps, const Pool *pool, uint32_t flags) {
    if (pool && pool->live_count && is_remembered(pool->belief.since))
        steps_add(steps, pool->belief.state.id, 0, flags | pending_flag(&pool->horizon));
    else
        steps->must_ask = true;
}

void steps_add_buffer(Steps *steps, Buffer *buffer, uint32_t context, uint32_t flags) {
    steps->must_ask |= !buffer;
    if (!buffer)
        return;
    const Pool *pool = LOAD(buffer->pool);
    steps->must_ask |= !pool || pool->entry.owner != steps->owner;
    flags |= pending_flag(&buffer->horizon);
    flags |= buffer->listed_at == steps->listing ? STEP_FLAG_REPEATED : 0;
    buffer->listed_at = steps->listing;
    add_about(steps, buffer_state(buffer).id, context, flags, &buffer->belief);
}

void steps_add_fence(Steps *steps, Fence *fence) {
    if (fence && is_remembered(fence->belief.since))
        add_about(steps, fence->belief.state.id, 0, pending_flag(&fence->horizon), &fence->belief);
    else
        steps->must_ask = true;
}

bool steps_take(Steps *steps) {
    const Change *changes = (const Change *)steps->changes.bytes;
    for (size_t i = 0; !steps->must_ask && i < steps->changes.size / sizeof *changes; i++)
        belief_set(changes[i].belief, changes[i].next);
    return !steps->must_ask;
}

// Returns the object's horizon, if it has one.
static Horizon *correct(uint32_t owner, const WireCorrection *correction) {
    if (correction->type == VK_OBJECT_TYPE_COMMAND_BUFFER) {
        Buffer *buffer = map_peek(&buffers, 0, correction->handle);
        if (buffer)
            buffer_correct(buffer, correction->state);
        return buffer ? &buffer->horizon : NULL;
    }
    if (correction->type == VK_OBJECT_TYPE_COMMAND_POOL) {
        Pool *pool = map_peek(&pools, owner, correction->handle);
        if (pool)
            belief_set(&pool->belief, correction->state);
        return pool ? &pool->horizon : NULL;
    }
    if (correction->type == VK_OBJECT_TYPE_FENCE) {
        Fence *fence = map_peek(&fences, owner, correction->handle);
        if (fence)
            belief_set(&fence->belief, correction->state);
        return fence ? &fence->horizon : NULL;
    }
    if (correction->type == VK_OBJECT_TYPE_SEMAPHORE) {
        Semaphore *semaphore = map_peek(&semaphores, owner, correction->handle);
        if (semaphore)
            semaphore_correct(semaphore, correction);
        return NULL;
    }
    Queue *queue = map_peek(&queues, 0, correction->handle);
    if (queue) {
        queue->state_id = correction->state.id;
        queue->proven = correction->proven;
    }
    return NULL;
}

void steps_learn(Steps *steps, const WireReply *reply) {
    steps->created = reply->created;
    const WireCorrection *corrections = reply_data(reply, reply->corrections);
    for (uint32_t i = 0; i < reply->corrections.count; i++) {
        Horizon *horizon = correct(steps->owner, &corrections[i]);
        if (horizon && corrections[i].idle)
            *horizon = (Horizon){0};
    }
    objects_learn(steps->owner, reply);
    const WireCleanStep *learnt = reply_data(reply, reply->clean_steps);
    for (uint32_t i = 0; steps->digest && i < reply->clean_steps.count; i++)
        remember(steps, &learnt[i]);
}
