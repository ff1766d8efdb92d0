// Creating set layouts and update templates.
#include "hooks/capture.h"

#include <stdlib.h>

enum {
    LAYOUT_PER_STAGE = 0x40 // Newer than the headers of Debian 12.
};

// Of the others, a draw may leave any descriptor alone, whatever its shaders refer to.
static bool is_always_used(const WireBinding *binding) {
    uint32_t loose =
        VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT | VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
    // A set may be allocated without the only descriptor of a variable binding.
    loose |= binding->count > 1 ? VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT
                                : VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT;
    return !(binding->flags & loose) && binding->type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
}

static int compare_bindings(const void *a, const void *b) {
    uint32_t first = ((const WireBinding *)a)->number;
    uint32_t second = ((const WireBinding *)b)->number;
    return (first > second) - (first < second);
}

// Appends its immutable samplers to the layout's, which end the payload.
static WireBinding describe_binding(Payload *payload, WireCreation *to,
                                    VkDescriptorSetLayoutBinding given, uint32_t flags,
                                    uint32_t *followed_count) {
    bool takes_samplers = given.descriptorType == VK_DESCRIPTOR_TYPE_SAMPLER ||
                          given.descriptorType == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    WireBinding binding = {.number = given.binding,
                           .type = (uint32_t)given.descriptorType,
                           .count = given.descriptorCount,
                           .flags = flags,
                           .has_samplers = takes_samplers && given.pImmutableSamplers,
                           .first_descriptor = *followed_count,
                           .first_sampler = to->samplers.count};
    binding.is_followed =
        is_always_used(&binding) && binding.count && binding.count <= LIMIT_BINDING_DESCRIPTORS &&
        *followed_count + binding.count <= LIMIT_SET_DESCRIPTORS &&
        (!binding.has_samplers ||
         elements_to_read(given.pImmutableSamplers, binding.count, sizeof(uint64_t)));
    if (!binding.is_followed)
        return binding;
    *followed_count += binding.count;
    if (binding.has_samplers)
        to->samplers.count +=
            payload_add(payload, given.pImmutableSamplers, binding.count, sizeof(uint64_t)).count;
    return binding;
}

// A layout that cannot be followed gets no bindings.
void capture_set_layout(Call *call, WireCreation *to, const void *info) {
    Payload *payload = &call->record.payload;
    VkDescriptorSetLayoutCreateInfo layout = READ_OR_0(VkDescriptorSetLayoutCreateInfo, info);
    if (layout.bindingCount > LIMIT_BINDINGS || (layout.flags & LAYOUT_PER_STAGE))
        return;
    uint32_t count =
        elements_to_read(layout.pBindings, layout.bindingCount, sizeof *layout.pBindings);
    VkDescriptorSetLayoutBindingFlagsCreateInfo flags =
        READ_LINK(VkDescriptorSetLayoutBindingFlagsCreateInfo, layout.pNext,
                  VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO);
    uint32_t with_flags =
        elements_to_read(flags.pBindingFlags, flags.bindingCount, sizeof(uint32_t));

    to->is_for_push = layout.flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
    to->bindings = payload_reserve(payload, count, sizeof(WireBinding));
    to->samplers.offset = (uint32_t)payload->size;
    uint32_t followed_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        WireBinding binding = describe_binding(
            payload, to, READ(VkDescriptorSetLayoutBinding, layout.pBindings + i),
            i < with_flags ? READ(uint32_t, flags.pBindingFlags + i) : 0, &followed_count);
        payload_put(payload, to->bindings, i, &binding, sizeof binding);
    }
    if (payload->overflowed)
        to->bindings.count = 0;
    qsort(payload->bytes + to->bindings.offset, to->bindings.count, sizeof(WireBinding),
          compare_bindings);
}

// A template that cannot be followed gets no entries.
void capture_template(Call *call, WireCreation *to, const void *info) {
    Payload *payload = &call->record.payload;
    VkDescriptorUpdateTemplateCreateInfo given =
        READ_OR_0(VkDescriptorUpdateTemplateCreateInfo, info);
    const VkDescriptorUpdateTemplateEntry *entries = given.pDescriptorUpdateEntries;
    if (given.descriptorUpdateEntryCount > LIMIT_BINDINGS)
        return;
    if (given.templateType != VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET)
        to->bind_points = points_named((uint32_t)given.pipelineBindPoint);
    to->entries = payload_reserve(
        payload, elements_to_read(entries, given.descriptorUpdateEntryCount, sizeof *entries),
        sizeof(WireTemplateEntry));
    for (uint32_t i = 0; i < to->entries.count; i++) {
        VkDescriptorUpdateTemplateEntry entry = READ(VkDescriptorUpdateTemplateEntry, entries + i);
        WireTemplateEntry wire = {entry.dstBinding,      entry.dstArrayElement,
                                  entry.descriptorCount, (uint32_t)entry.descriptorType,
                                  entry.offset,          entry.stride};
        payload_put(payload, to->entries, i, &wire, sizeof wire);
    }
}
