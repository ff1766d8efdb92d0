// Reading descriptor writes and template data. Only what a write's type calls for is read, since
// the rest may be garbage.
#pragma once

#include "capture/copier.h"
#include "tables.h"
#include "vulkan_extras.h"

typedef struct Write {
    uint32_t binding, element, count;
    uint32_t descriptor_type;
    const char *first; // NULL if its descriptors have no handles that can be read.
    size_t stride;
} Write;

// The handles in one descriptor. Each may be 0.
typedef struct Written {
    uint64_t resource, sampler;
} Written;

Write write_from_struct(const VkWriteDescriptorSet *write);
Write write_from_template(const WireVkDescriptorUpdateTemplateEntry *entry, const void *data);

// Whether it has handles, and its count is no garbage.
bool write_is_readable(const Write *write);
Written write_read(const Write *write, uint32_t index, bool has_immutable_sampler);
