// Descriptor sets and what describes them. Each of these is the `details` of an object.
#pragma once

#include "clearance/graph.h"

// Of a set layout. A pipeline layout shares that of its push descriptors, if it has any.
typedef struct Layout {
    uint32_t references;
    uint32_t binding_count, descriptor_count; // The latter counts the followed ones.
    bool is_for_push;
    const uint64_t *samplers;
    WireBinding bindings[]; // By rising number.
} Layout;

typedef struct Descriptor {
    Edge resource, sampler;
    bool is_written;
} Descriptor;

enum {
    CHUNK_DESCRIPTORS = 16
};

typedef struct Set {
    Layout *layout;
    bool is_forgotten; // It was updated in a way that could not be read.
    // Each is made at the first write to it, since most of a large array is often left empty.
    Descriptor *chunks[];
} Set;

typedef struct Template {
    uint32_t bind_points, entry_count;
    WireTemplateEntry entries[];
} Template;

// Of a pipeline or a shader object, once the checker has read its SPIR-V.
typedef struct Uses {
    uint32_t count;
    WireUse items[];
} Uses;

// A place in a layout. Neither function needs the lock.
typedef struct Cursor {
    const Layout *layout;
    uint32_t index, element; // The index is among the bindings.
} Cursor;

Cursor cursor_at(const Layout *layout, uint32_t binding, uint32_t element);
// Runs over into the binding that has the element, and returns how many it has from there on.
uint32_t cursor_settle(Cursor *cursor);

Layout *layout_new(const WireBinding *bindings, uint32_t binding_count, const uint64_t *samplers,
                   uint32_t sampler_count, bool is_for_push);
Layout *layout_share(Layout *layout);
void layout_release(Layout *layout);

void set_start(Object *set, Layout *layout);
void set_finish(Object *set);
void set_each_edge(const Object *set, void (*visit)(Edge *edge));
// `handles` has a resource and a sampler for each descriptor.
void set_write(Object *set, const WireRun *run, const uint64_t *handles);
void set_copy(Object *set, const WireRun *run);
// Call after changing it.
void set_review(Object *set);
// Whether one of those uses, of the set with that number, may meet no valid descriptor.
bool set_may_fail(const Object *set, uint32_t number, const Uses *uses);
