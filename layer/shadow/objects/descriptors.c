#include "shadow/objects/descriptors.h"

#include "capture/copier.h"
#include "tables.h"
#include "vulkan_extras.h"

#include <stdlib.h>

enum {
    CHUNK_DESCRIPTORS = 16
};

// The first binding with at least that number.
static const Binding *binding_from(const Layout *layout, uint32_t number) {
    uint32_t low = 0;
    for (uint32_t high = layout->binding_count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (layout->bindings[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return layout->bindings + low;
}

Cursor cursor_at(const Layout *layout, uint32_t binding, uint32_t element, uint32_t count) {
    return layout ? (Cursor){layout, binding_from(layout, binding), (uint64_t)element - 1, count}
                  : (Cursor){0};
}

bool cursor_next(Cursor *cursor) {
    if (!cursor->left)
        return false;
    cursor->left--;
    cursor->element++;
    const Binding *end = cursor->layout->bindings + cursor->layout->binding_count;
    for (; cursor->binding < end && cursor->element >= cursor->binding->count; cursor->binding++)
        cursor->element -= cursor->binding->count;
    return cursor->binding < end;
}

static int compare_bindings(const void *a, const void *b) {
    uint32_t first = ((const Binding *)a)->number;
    uint32_t second = ((const Binding *)b)->number;
    return (first > second) - (first < second);
}

// It must follow all that src/model/objects/layouts.ts does.
static Binding describe_binding(const WireVkDescriptorSetLayoutBinding *given, uint32_t flags) {
    uint32_t count = given->descriptorCount;
    bool has_samplers = given->pImmutableSamplers.count;
    bool is_followed =
        !(flags & (count > 1 ? BINDING_MASK_OPTIONAL_ARRAY : BINDING_MASK_OPTIONAL_SINGLE)) &&
        given->descriptorType != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
    bool needs_write = !has_samplers || given->descriptorType != VK_DESCRIPTOR_TYPE_SAMPLER;
    return (Binding){.number = given->binding,
                     .count = count,
                     .is_followed = is_followed,
                     .is_required = is_followed && needs_write && count == 1,
                     .is_updatable = flags & BINDING_MASK_UPDATABLE,
                     .has_samplers = has_samplers};
}

// Through one node, to which all that is made from the layout needs only one edge.
static void hold_samplers(Object *layout, const Payload *payload, WireSpan samplers) {
    if (samplers.count && !layout->held)
        object_hold(layout, HOLDER_OBJECT, node_create());
    for (uint32_t i = 0; layout->held && i < samplers.count; i++) {
        uint64_t handle = COPIED(payload, samplers, uint64_t)[i];
        object_hold(layout->held->held, HOLDER_OBJECT,
                    object_peek(object_device(layout), OBJECT_TYPE_VkSampler, handle));
    }
}

void layout_start(Object *object, const Payload *payload, WireSpan info) {
    WireVkDescriptorSetLayoutCreateInfo given =
        COPIED_ONE(payload, info, WireVkDescriptorSetLayoutCreateInfo);
    WireSpan flags = COPIED_ONE(payload, given.VkDescriptorSetLayoutBindingFlagsCreateInfo,
                                WireVkDescriptorSetLayoutBindingFlagsCreateInfo)
                         .pBindingFlags;
    uint32_t count = given.pBindings.count;
    Layout *layout = object->details =
        allocate_or_give_up(sizeof *layout + count * sizeof(Binding));
    if (!layout)
        return;
    *layout = (Layout){.references = 1, .binding_count = count};
    layout->is_for_push = given.flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
    for (uint32_t i = 0; i < count; i++) {
        const WireVkDescriptorSetLayoutBinding *binding =
            COPIED(payload, given.pBindings, WireVkDescriptorSetLayoutBinding) + i;
        layout->bindings[i] =
            describe_binding(binding, i < flags.count ? COPIED(payload, flags, uint32_t)[i] : 0);
        hold_samplers(object, payload, binding->pImmutableSamplers);
        // In any order.
        layout->definition += digest_with(digest_with(binding->binding, binding->descriptorType),
                                          binding->descriptorCount);
    }
    qsort(layout->bindings, count, sizeof(Binding), compare_bindings);
    for (Binding *binding = layout->bindings; binding < layout->bindings + count; binding++) {
        binding->first = layout->followed_count;
        layout->followed_count += binding->is_followed ? binding->count : 0;
        layout->required_count += binding->is_required;
        layout->required_bits |= binding->is_required ? binding_bit(layout, binding) : 0;
    }
}

void template_start(Object *object, const Payload *payload, WireSpan info) {
    WireVkDescriptorUpdateTemplateCreateInfo given =
        COPIED_ONE(payload, info, WireVkDescriptorUpdateTemplateCreateInfo);
    WireSpan entries = given.pDescriptorUpdateEntries;
    size_t size = entries.count * sizeof(WireVkDescriptorUpdateTemplateEntry);
    Template *made = object->details = size ? allocate_or_give_up(sizeof *made + size) : NULL;
    if (!made)
        return;
    *made = (Template){points_named(given.pipelineBindPoint), entries.count};
    memcpy(made->entries, COPIED(payload, entries, char), size);
}

Layout *layout_share(Layout *layout) {
    layout->references++;
    return layout;
}

void layout_release(Layout *layout) {
    if (--layout->references == 0)
        free(layout);
}

static size_t chunk_length(const Set *set, size_t chunk) {
    uint64_t rest = set->layout->followed_count - chunk * CHUNK_DESCRIPTORS;
    return rest < CHUNK_DESCRIPTORS ? rest : CHUNK_DESCRIPTORS;
}

// NULL if nothing was ever written there.
static Descriptor *descriptor_at(const Set *set, uint64_t index) {
    size_t chunk = index / CHUNK_DESCRIPTORS;
    return chunk < set->chunk_count && set->chunks[chunk]
               ? &set->chunks[chunk][index % CHUNK_DESCRIPTORS]
               : NULL;
}

static bool make_chunk(Set *set, size_t chunk) {
    if (chunk >= set->chunk_count) {
        Descriptor **larger = zeros_or_give_up(2 * chunk * sizeof(Descriptor *));
        if (!larger)
            return false;
        memcpy(larger, set->chunks, set->chunk_count * sizeof(Descriptor *));
        if (set->chunk_count > 1)
            free(set->chunks);
        set->chunks = larger;
        set->chunk_count = 2 * chunk;
    }
    set->chunks[chunk] = zeros_or_give_up(chunk_length(set, chunk) * sizeof(Descriptor));
    return set->chunks[chunk];
}

void set_start(Object *set, Layout *layout) {
    Set *details = set->details = allocate_or_give_up(sizeof *details);
    if (!details)
        return;
    *details = (Set){layout_share(layout), layout->required_count, 1, &details->first_chunk, NULL};
    STORE(set->may_lack_descriptors, layout->required_count > 0);
}

void set_each_edge(const Object *set, void (*visit)(Edge *edge)) {
    const Set *details = set->details;
    for (size_t chunk = 0; chunk < details->chunk_count; chunk++) {
        for (size_t i = 0; details->chunks[chunk] && i < chunk_length(details, chunk); i++) {
            visit(&details->chunks[chunk][i].resource);
            visit(&details->chunks[chunk][i].sampler);
        }
    }
}

void set_finish(Object *set) {
    Set *details = set->details;
    set_each_edge(set, edge_detach);
    for (size_t chunk = 0; chunk < details->chunk_count; chunk++)
        free(details->chunks[chunk]);
    if (details->chunk_count > 1)
        free(details->chunks);
    layout_release(details->layout);
    free(details);
}

void descriptor_set_valid(Descriptor *descriptor, bool is_valid) {
    Set *set = descriptor->set->details;
    if (descriptor->is_required)
        set->invalid_count += (uint32_t)(descriptor->is_valid - is_valid);
    descriptor->is_valid = is_valid;
    STORE(descriptor->set->may_lack_descriptors, set->invalid_count > 0);
}

static void put(Object *set, const Cursor *at, Object *resource, Object *sampler, bool is_valid) {
    Set *details = set->details;
    uint64_t index = at->binding->first + at->element;
    if (!descriptor_at(details, index) && !make_chunk(details, index / CHUNK_DESCRIPTORS))
        return;
    Descriptor *descriptor = descriptor_at(details, index);
    descriptor->set = set;
    descriptor->is_required = at->binding->is_required;
    edge_detach(&descriptor->resource);
    edge_detach(&descriptor->sampler);
    edge_attach(&descriptor->resource, HOLDER_DESCRIPTOR, descriptor, resource);
    edge_attach(&descriptor->sampler, HOLDER_DESCRIPTOR, descriptor, sampler);
    descriptor_set_valid(descriptor, is_valid);
}

void set_write(Object *set, const Cursor *at, Object *resource, Object *sampler) {
    put(set, at, resource, sampler, !resource || !resource->is_broken);
}

// What is not followed counts as valid, and holds nothing.
void set_copy(Object *set, const Cursor *at, const Object *source, const Cursor *from) {
    bool is_followed = source && from->binding->is_followed;
    const Descriptor *copied =
        is_followed ? descriptor_at(source->details, from->binding->first + from->element) : NULL;
    if (copied)
        put(set, at, copied->resource.held, copied->sampler.held, copied->is_valid);
    else
        put(set, at, NULL, NULL, !is_followed);
}

bool uses_may_fail(const Uses *uses, uint32_t number, const Layout *layout, const Set *set,
                   uint64_t unpushed) {
    if (!uses)
        return true;
    for (const WireUse *use = uses->items; use < uses->items + uses->count; use++) {
        const Binding *binding = use->set == number ? binding_from(layout, use->binding) : NULL;
        if (!binding || binding == layout->bindings + layout->binding_count ||
            binding->number != use->binding || !binding->is_required)
            continue;
        const Descriptor *descriptor = set ? descriptor_at(set, binding->first) : NULL;
        if (set ? !descriptor || !descriptor->is_valid : unpushed & binding_bit(layout, binding))
            return true;
    }
    return false;
}
