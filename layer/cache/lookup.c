#include "cache/lookup.h"

#include "cache/precomputed.h"
#include "capture/copier.h"
#include "channel/channel.h"
#include "shadow/objects/objects.h"
#include "vulkan_extras.h"

// Once this is full old keys are overwritten, and have to be learnt again.
enum {
    CACHE_SIZE = 16384,
    PROBES = 8
};

typedef struct Change {
    CachedState *cached;
    State next;
} Change;

static CacheEntry cache_entries[CACHE_SIZE];

static bool is_same_key(const WireCacheEntry *one, const WireCacheEntry *other) {
    return one->subject == other->subject && one->context == other->context &&
           one->flags == other->flags;
}

static const WireCacheEntry *find_precomputed(uint64_t digest, const WireCacheEntry *key) {
    size_t low = 0;
    for (size_t high = precomputed_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (precomputed_entries[middle].digest < digest)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < precomputed_count && precomputed_entries[low].digest == digest; low++) {
        if (is_same_key(&precomputed_entries[low].key, key))
            return &precomputed_entries[low].key;
    }
    return NULL;
}

// Where the key is, or else where to put it.
static CacheEntry *slot_for(uint64_t digest, const WireCacheEntry *key, bool *found) {
    size_t home =
        map_hash(digest ^ ((uint64_t)key->subject << 40 | key->context << 8 | key->flags));
    for (size_t probe = 0; probe < PROBES; probe++) {
        CacheEntry *slot = &cache_entries[(home + probe) % CACHE_SIZE];
        *found = slot->digest == digest && is_same_key(&slot->key, key);
        if (*found || !slot->digest)
            return slot;
    }
    static size_t turn;
    return &cache_entries[(home + turn++ % PROBES) % CACHE_SIZE];
}

static const WireCacheEntry *remember(const Lookup *lookup, const WireCacheEntry *key) {
    uint64_t digest = digest_with(lookup->digest, lookup->owner);
    CacheEntry *slot = slot_for(digest, key, &(bool){false});
    *slot = (CacheEntry){digest, *key};
    return &slot->key;
}

static const WireCacheEntry *find_cached(const Lookup *lookup, const WireCacheEntry *key) {
    bool found = false;
    const CacheEntry *slot = slot_for(digest_with(lookup->digest, lookup->owner), key, &found);
    if (found)
        return &slot->key;
    const WireCacheEntry *precomputed =
        lookup->is_precomputed ? find_precomputed(lookup->digest, key) : NULL;
    return precomputed ? remember(lookup, precomputed) : NULL;
}

void lookup_init(Lookup *lookup, uint32_t owner, bool is_precomputed, uint64_t digest) {
    lookup->owner = owner;
    lookup->is_precomputed = is_precomputed;
    lookup->digest = digest;
    lookup->must_ask = lookup->has_changed_semaphores = false;
    lookup->is_empty = true;
    lookup->listing = tick_now();
    lookup->created = (State){0};
    payload_init(&lookup->changes);
}

void lookup_mix_in(Lookup *lookup, uint64_t value) {
    if (lookup->digest)
        lookup->digest = digest_with(lookup->digest, value);
}

// The next state goes to `cached`, or without one to what the call creates.
static void add(Lookup *lookup, WireCacheEntry key, CachedState *cached) {
    lookup->is_empty = false;
    const WireCacheEntry *found = lookup->must_ask ? NULL : find_cached(lookup, &key);
    if (found && cached)
        payload_add(&lookup->changes, &(Change){cached, found->next}, 1, sizeof(Change));
    else if (found)
        lookup->created = found->next;
    lookup->must_ask |= !found || lookup->changes.overflowed;
}

static void add_about(Lookup *lookup, uint32_t subject, uint32_t context, uint32_t flags,
                      CachedState *cached) {
    lookup->must_ask |= !subject;
    add(lookup, (WireCacheEntry){.subject = subject, .context = context, .flags = flags}, cached);
}

void lookup_add(Lookup *lookup, uint32_t subject, uint32_t context, uint32_t flags) {
    add_about(lookup, subject, context, flags, NULL);
}

void lookup_add_bare(Lookup *lookup, uint32_t flags) {
    add(lookup, (WireCacheEntry){.flags = flags}, NULL);
}

static uint32_t pending_flag(const LastUse *last_use) {
    return last_use_is_over(last_use) ? 0 : KEY_FLAG_PENDING;
}

void lookup_add_pool(Lookup *lookup, const Pool *pool, uint32_t flags) {
    if (pool && pool->live_count && is_in_epoch(pool->cached.since))
        lookup_add(lookup, pool->cached.state.id, 0, flags | pending_flag(&pool->last_use));
    else
        lookup->must_ask = true;
}

void lookup_add_buffer(Lookup *lookup, CommandBuffer *buffer, uint32_t context, uint32_t flags) {
    lookup->must_ask |= !buffer;
    if (!buffer)
        return;
    const Pool *pool = LOAD(buffer->pool);
    lookup->must_ask |= !pool || pool->entry.owner != lookup->owner;
    flags |= pending_flag(&buffer->last_use);
    flags |= buffer->listed_at == lookup->listing ? KEY_FLAG_REPEATED : 0;
    buffer->listed_at = lookup->listing;
    add_about(lookup, buffer_state(buffer).id, context, flags, &buffer->cached);
}

void lookup_add_fence(Lookup *lookup, Fence *fence) {
    if (fence && is_in_epoch(fence->cached.since))
        add_about(lookup, fence->cached.state.id, 0, pending_flag(&fence->last_use),
                  &fence->cached);
    else
        lookup->must_ask = true;
}

bool lookup_take(Lookup *lookup) {
    const Change *changes = (const Change *)lookup->changes.bytes;
    for (size_t i = 0; !lookup->must_ask && i < lookup->changes.size / sizeof *changes; i++)
        cached_set(changes[i].cached, changes[i].next);
    return !lookup->must_ask;
}

// Returns the object's last use, if it has one.
static LastUse *correct(uint32_t owner, const WireCorrection *correction) {
    if (correction->type == VK_OBJECT_TYPE_COMMAND_BUFFER) {
        CommandBuffer *buffer = map_peek(&buffers, 0, correction->handle);
        if (buffer)
            buffer_correct(buffer, correction->state);
        return buffer ? &buffer->last_use : NULL;
    }
    if (correction->type == VK_OBJECT_TYPE_COMMAND_POOL) {
        Pool *pool = map_peek(&pools, owner, correction->handle);
        if (pool)
            cached_set(&pool->cached, correction->state);
        return pool ? &pool->last_use : NULL;
    }
    if (correction->type == VK_OBJECT_TYPE_FENCE) {
        Fence *fence = map_peek(&fences, owner, correction->handle);
        if (fence)
            cached_set(&fence->cached, correction->state);
        return fence ? &fence->last_use : NULL;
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

void lookup_learn(Lookup *lookup, const WireReply *reply) {
    lookup->created = reply->created;
    const WireCorrection *corrections = reply_data(reply, reply->corrections);
    for (uint32_t i = 0; i < reply->corrections.count; i++) {
        LastUse *last_use = correct(lookup->owner, &corrections[i]);
        if (last_use && corrections[i].idle)
            *last_use = (LastUse){0};
    }
    objects_learn(lookup->owner, reply);
    const WireCacheEntry *learnt = reply_data(reply, reply->cache_entries);
    for (uint32_t i = 0; lookup->digest && i < reply->cache_entries.count; i++)
        remember(lookup, &learnt[i]);
}
