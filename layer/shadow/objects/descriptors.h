// Descriptor sets and what describes them, as far as is needed to tell when a draw, an update or a
// destroy has to ask. Each of these is the `details` of an object.
#pragma once

#include "channel/payload.h"
#include "shadow/objects/graph.h"

typedef struct Binding {
    uint32_t number, count;
    uint64_t first;    // Among the layout's followed descriptors.
    bool is_followed;  // A draw may need its descriptors.
    bool is_required;  // It has one, which a draw may find unwritten.
    bool is_updatable; // While its set is bound.
    bool has_samplers; // Immutable ones, which the set holds as a whole.
} Binding;

// Of a set layout.
typedef struct Layout {
    uint64_t definition; // A digest of its bindings.
    uint32_t references, binding_count, required_count;
    uint64_t required_bits; // See binding_bit.
    uint64_t followed_count;
    bool is_for_push;
    Binding bindings[]; // By rising number.
} Layout;

typedef struct Descriptor {
    Edge resource, sampler;
    Object *set;
    bool is_valid, is_required;
} Descriptor;

typedef struct Set {
    Layout *layout;
    uint32_t invalid_count; // Among the required descriptors.
    size_t chunk_count;
    // Each is made at the first write to it, since most of a large array is often left empty.
    Descriptor **chunks, *first_chunk;
} Set;

typedef struct Template {
    uint32_t bind_points, entry_count;
    WireVkDescriptorUpdateTemplateEntry entries[];
} Template;

// Of a pipeline or a shader object, once the checker has read its SPIR-V.
typedef struct Uses {
    uint32_t count;
    WireUse items[];
} Uses;

// Walks over consecutive descriptors, from one binding into the next. It needs no lock.
typedef struct Cursor {
    const Layout *layout;
    const Binding *binding;
    uint64_t element; // In that binding, of the descriptor that cursor_next has last moved to.
    uint32_t left;
} Cursor;

// Without a layout it has no descriptors.
Cursor cursor_at(const Layout *layout, uint32_t binding, uint32_t element, uint32_t count);
bool cursor_next(Cursor *cursor);

// Stands for a binding in a mask. The last bit is shared by all from there on.
static inline uint64_t binding_bit(const Layout *layout, const Binding *binding) {
    return (uint64_t)1 << (binding - layout->bindings < 63 ? binding - layout->bindings : 63);
}

// The next two take the copy of a create info.
void layout_start(Object *object, const Payload *payload, WireSpan info);
void template_start(Object *object, const Payload *payload, WireSpan info);
Layout *layout_share(Layout *layout);
void layout_release(Layout *layout);

void set_start(Object *set, Layout *layout);
void set_finish(Object *set);
void set_each_edge(const Object *set, void (*visit)(Edge *edge));
// These take a cursor in the set's layout. The objects may be NULL, and so may the source.
void set_write(Object *set, const Cursor *at, Object *resource, Object *sampler);
void set_copy(Object *set, const Cursor *at, const Object *source, const Cursor *from);
void descriptor_set_valid(Descriptor *descriptor, bool is_valid);

// Whether one of those uses of the set with that number may meet no valid descriptor, which they
// may while they are unknown. For push descriptors there is no `set`, and `unpushed` has the bits
// of those that are missing.
bool uses_may_fail(const Uses *uses, uint32_t number, const Layout *layout, const Set *set,
                   uint64_t unpushed);
