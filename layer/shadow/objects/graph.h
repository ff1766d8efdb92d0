// A device's objects, and the one relation between them: which holds which. The shim follows it
// upwards only, from an object to the recordings that may need it.
#pragma once

#include "shadow/list.h"
#include "shadow/state.h"

typedef enum HolderKind {
    HOLDER_RECORDING,
    HOLDER_OBJECT, // A view holds its image, for example.
    HOLDER_CHILD,  // A set or a swapchain's image, which ends with what it holds.
    HOLDER_DESCRIPTOR
} HolderKind;

// Belongs to its holder.
typedef struct Edge {
    Link among_holders;
    struct Object *held; // NULL if it leads nowhere, and then it is in no list.
    void *holder;        // Holdings, an Object or a Descriptor, by its kind.
    struct Edge *next, *next_parked;
    HolderKind kind;
    bool is_idle; // It is parked, and its recording is known not to be pending.
} Edge;

typedef struct Object {
    // Recording threads read the first cache line, without the lock.
    Entry entry;
    ObjectType type;
    atomic_bool is_ambiguous; // Its handle has stood for two objects at once.
    atomic_bool is_broken;    // Something that it holds was destroyed.
    atomic_bool may_lack_descriptors;
    // It was held by something that was destroyed while in use, which only the checker remembers.
    bool was_left_in_use;
    void *details; // By type: see descriptors.h and addresses.h.
    // What the state of a recording may depend on, and what like objects share: an image's samples;
    // a view's format, with those in its high half; a digest of a query pool, or of a render pass,
    // which its framebuffers have too; whether a swapchain holds semaphores.
    uint64_t shape;
    uint64_t size;        // Of a buffer.
    uint16_t push_number; // Of the set that `push_layout` is for.
    uint32_t twins;
    // A cache line of their own, since each recording that holds it writes here.
    _Alignas(64) Link holders;
    // The edges of recordings that a change has invalidated, and that further changes need not
    // visit. Those that may be pending come first.
    Link parked;
    Edge *held;
    struct Layout *push_layout; // Of a pipeline layout, and of what is made with one.
    struct Object *next_reached;
    Tick reached_at;
} Object;

extern HandleMap objects;

enum {
    OBJECT_TYPE_BITS = 7
};
_Static_assert(OBJECT_TYPE_COUNT < 1 << OBJECT_TYPE_BITS, "a type must fit in an entry's owner");

static inline uint32_t object_owner(uint32_t device, uint32_t type) {
    return device << OBJECT_TYPE_BITS | type;
}

static inline uint32_t object_device(const Object *object) {
    return object->entry.owner >> OBJECT_TYPE_BITS;
}

static inline Object *object_peek(uint32_t device, uint32_t type, uint64_t handle) {
    return map_peek(&objects, object_owner(device, type), handle);
}

// Call without the lock.
static inline Object *object_find(uint32_t device, uint32_t type, uint64_t handle) {
    Object *object = object_peek(device, type, handle);
    return object ? object : map_find(&objects, object_owner(device, type), handle);
}

// NULL unless it is live, and the only one with its handle. Needs no lock.
static inline void *details_of(const Object *object) {
    return object && !LOAD(object->is_ambiguous) ? object->details : NULL;
}

#define EDGE_AT(link) MEMBER_OF(link, Edge, among_holders)

// `held` may be NULL.
void edge_attach(Edge *edge, HolderKind kind, void *holder, Object *held);
void edge_detach(Edge *edge);

// `held` may be NULL.
void object_hold(Object *holder, HolderKind kind, Object *held);

// An object without a handle, which lasts while something holds it. NULL if memory has run out.
Object *node_create(void);

// For the edges in a list that `next` makes.
void edges_add(Edge **edges, HolderKind kind, void *holder, Object *held);
void edges_drop(Edge **edges);
