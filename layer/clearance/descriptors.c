#include "clearance/descriptors.h"

#include "vulkan_extras.h"

#include <stdlib.h>
#include <string.h>

Cursor cursor_at(const Layout *layout, uint32_t binding, uint32_t element) {
    uint32_t low = 0;
    for (uint32_t high = layout->binding_count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (layout->bindings[middle].number < binding)
            low = middle + 1;
        else
            high = middle;
    }
    return (Cursor){layout, low, element};
}

uint32_t cursor_settle(Cursor *cursor) {
    for (; cursor->index < cursor->layout->binding_count; cursor->index++) {
        uint32_t count = cursor->layout->bindings[cursor->index].count;
        if (cursor->element < count)
            return count - cursor->element;
        cursor->element -= count;
    }
    return 0;
}

Layout *layout_new(const WireBinding *bindings, uint32_t binding_count, const uint64_t *samplers,
                   uint32_t sampler_count, bool is_for_push) {
    Layout *layout = allocate_or_give_up(sizeof *layout + binding_count * sizeof *bindings +
                                         sampler_count * sizeof *samplers);
    if (!layout)
        return NULL;
    *layout = (Layout){.references = 1, .binding_count = binding_count, .is_for_push = is_for_push};
    memcpy(layout->bindings, bindings, binding_count * sizeof *bindings);
    layout->samplers =
        memcpy(layout->bindings + binding_count, samplers, sampler_count * sizeof *samplers);
    for (uint32_t i = 0; i < binding_count; i++)
        layout->descriptor_count += bindings[i].is_followed ? bindings[i].count : 0;
    return layout;
}

Layout *layout_share(Layout *layout) {
    layout->references++;
    return layout;
}

void layout_release(Layout *layout) {
    if (--layout->references == 0)
        free(layout);
}

static void point_at(Edge *edge, Object *set, Object *held) {
    edge_detach(edge);
    edge_attach(edge, HOLDER_SET, set, held);
}

static Object *sampler_named(const Object *set, uint64_t handle) {
    return object_peek(object_device(set), OBJECT_TYPE_VkSampler, handle);
}

static uint32_t chunk_count(const Layout *layout) {
    return (layout->descriptor_count + CHUNK_DESCRIPTORS - 1) / CHUNK_DESCRIPTORS;
}

static uint32_t chunk_length(const Set *set, uint32_t chunk) {
    uint32_t rest = set->layout->descriptor_count - chunk * CHUNK_DESCRIPTORS;
    return rest < CHUNK_DESCRIPTORS ? rest : CHUNK_DESCRIPTORS;
}

static const Descriptor *descriptor_at(const Set *set, uint32_t index) {
    static const Descriptor unwritten;
    const Descriptor *chunk = set->chunks[index / CHUNK_DESCRIPTORS];
    return chunk ? &chunk[index % CHUNK_DESCRIPTORS] : &unwritten;
}

// NULL if memory has run out.
static Descriptor *descriptor_to_change(Set *set, uint32_t index) {
    Descriptor **chunk = &set->chunks[index / CHUNK_DESCRIPTORS];
    size_t size = chunk_length(set, index / CHUNK_DESCRIPTORS) * sizeof **chunk;
    if (!*chunk && (*chunk = allocate_or_give_up(size)))
        memset(*chunk, 0, size);
    return *chunk ? &(*chunk)[index % CHUNK_DESCRIPTORS] : NULL;
}

void set_start(Object *set, Layout *layout) {
    size_t size = sizeof(Set) + chunk_count(layout) * sizeof(Descriptor *);
    Set *details = allocate_or_give_up(size);
    if (!details)
        return;
    set->details = memset(details, 0, size);
    details->layout = layout_share(layout);
    for (uint32_t i = 0; i < layout->binding_count; i++) {
        const WireBinding *binding = &layout->bindings[i];
        for (uint32_t j = 0; binding->is_followed && binding->has_samplers && j < binding->count;
             j++) {
            Descriptor *descriptor = descriptor_to_change(details, binding->first_descriptor + j);
            if (!descriptor)
                return;
            point_at(&descriptor->sampler, set,
                     sampler_named(set, layout->samplers[binding->first_sampler + j]));
            descriptor->is_written = binding->type == VK_DESCRIPTOR_TYPE_SAMPLER;
        }
    }
    set_review(set);
}

void set_each_edge(const Object *set, void (*visit)(Edge *edge)) {
    const Set *details = set->details;
    for (uint32_t chunk = 0; chunk < chunk_count(details->layout); chunk++) {
        for (uint32_t i = 0; details->chunks[chunk] && i < chunk_length(details, chunk); i++) {
            visit(&details->chunks[chunk][i].resource);
            visit(&details->chunks[chunk][i].sampler);
        }
    }
}

void set_finish(Object *set) {
    Set *details = set->details;
    set_each_edge(set, edge_detach);
    for (uint32_t chunk = 0; chunk < chunk_count(details->layout); chunk++)
        free(details->chunks[chunk]);
    layout_release(details->layout);
    free(details);
}

// The binding that has all those elements, if their descriptors are followed. The set may have been
// replaced while a callback ran.
static const WireBinding *followed_binding(const Set *set, uint32_t index, uint32_t element,
                                           uint32_t count) {
    if (!set || set->is_forgotten || index >= set->layout->binding_count)
        return NULL;
    const WireBinding *binding = &set->layout->bindings[index];
    return binding->is_followed && (uint64_t)element + count <= binding->count ? binding : NULL;
}

void set_write(Object *set, const WireRun *run, const uint64_t *handles) {
    Set *details = set->details;
    const WireBinding *binding = followed_binding(details, run->binding, run->element, run->count);
    for (uint32_t i = 0; binding && i < run->handles.count / 2; i++, handles += 2) {
        Descriptor *descriptor =
            descriptor_to_change(details, binding->first_descriptor + run->element + i);
        if (!descriptor)
            return;
        descriptor->is_written = true;
        point_at(&descriptor->resource, set,
                 object_peek(object_device(set), run->type, handles[0]));
        if (!binding->has_samplers)
            point_at(&descriptor->sampler, set, sampler_named(set, handles[1]));
    }
}

static void copy_edge(Edge *to, Object *set, const Edge *from) {
    bool is_lost = from && from->is_lost;
    point_at(to, set, from ? from->held : NULL);
    to->is_lost = is_lost;
}

void set_copy(Object *set, const WireRun *run) {
    Set *details = set->details;
    const Set *source =
        details_of(object_peek(object_device(set), OBJECT_TYPE_VkDescriptorSet, run->source));
    const WireBinding *binding = followed_binding(details, run->binding, run->element, run->count);
    const WireBinding *source_binding =
        followed_binding(source, run->source_binding, run->source_element, run->count);
    for (uint32_t i = 0; binding && i < run->count; i++) {
        Descriptor *to =
            descriptor_to_change(details, binding->first_descriptor + run->element + i);
        if (!to)
            return;
        // What is not followed counts as valid, and holds nothing.
        const Descriptor *from =
            source_binding
                ? descriptor_at(source, source_binding->first_descriptor + run->source_element + i)
                : NULL;
        to->is_written = !from || from->is_written;
        copy_edge(&to->resource, set, from ? &from->resource : NULL);
        if (!binding->has_samplers)
            copy_edge(&to->sampler, set,
                      from && !source_binding->has_samplers ? &from->sampler : NULL);
    }
}

static bool leads_astray(const Edge *edge) {
    return edge->is_lost || (edge->held && edge->held->is_broken);
}

// Which elements of an array a shader reads is unknown, so no element is ever doubted.
static bool binding_may_fail(const Set *set, const WireBinding *binding) {
    if (!binding->is_followed || binding->count != 1 || set->is_forgotten)
        return false;
    const Descriptor *descriptor = descriptor_at(set, binding->first_descriptor);
    return !descriptor->is_written || leads_astray(&descriptor->resource) ||
           leads_astray(&descriptor->sampler);
}

void set_review(Object *set) {
    const Set *details = set->details;
    bool may_fail = false;
    for (uint32_t i = 0; details && !may_fail && i < details->layout->binding_count; i++)
        may_fail = binding_may_fail(details, &details->layout->bindings[i]);
    STORE(set->may_lack_descriptors, may_fail);
}

bool set_may_fail(const Object *set, uint32_t number, const Uses *uses) {
    const Set *details = details_of(set);
    for (uint32_t i = 0; details && i < uses->count; i++) {
        if (uses->items[i].set != number)
            continue;
        const Layout *layout = details->layout;
        uint32_t index = cursor_at(layout, uses->items[i].binding, 0).index;
        if (index < layout->binding_count &&
            layout->bindings[index].number == uses->items[i].binding &&
            binding_may_fail(details, &layout->bindings[index]))
            return true;
    }
    return false;
}
