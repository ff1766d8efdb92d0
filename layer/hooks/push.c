// Push descriptors, which a recording holds like anything else that a command names.
#include "capture/writes.h"
#include "clearance/descriptors.h"
#include "hooks/capture.h"

static const void *details_named(Push push, ObjectType type, uint64_t handle) {
    const Buffer *buffer = map_find(&buffers, 0, push.buffer);
    return buffer ? details_of(object_find(LOAD(buffer->device)->id, type, handle)) : NULL;
}

// The sampler of an immutable binding is garbage, so without a layout none is read.
static bool ignores_samplers(const Layout *layout, const Write *write) {
    if (!layout)
        return true;
    Cursor cursor = cursor_at(layout, write->binding, write->element);
    return !cursor_settle(&cursor) || layout->bindings[cursor.index].has_samplers;
}

static void name_write(Names *names, const Layout *layout, Write write, uint32_t buffer_place,
                       uint32_t index) {
    bool has_no_sampler = ignores_samplers(layout, &write);
    ObjectType type = resource_type(write.descriptor_type);
    for (uint32_t i = 0; write.first && i < write.count && i < LIMIT_BINDING_DESCRIPTORS; i++) {
        Written written = write_read(&write, i, has_no_sampler);
        if (written.resource)
            NAMES_ADD(names, .handle = written.resource, .type = type, .role = ROLE_HELD,
                      .place = type == OBJECT_TYPE_VkBuffer ? buffer_place : 0,
                      .outer_index = index, .inner_index = i);
        if (written.sampler)
            NAMES_ADD(names, .handle = written.sampler, .type = OBJECT_TYPE_VkSampler,
                      .role = ROLE_HELD);
    }
}

static void unbind_set(Names *names, Push push, uint32_t bind_points) {
    NAMES_ADD(names, .detail = bind_points, .type = OBJECT_TYPE_VkDescriptorSet, .role = ROLE_SET,
              .slot = push.set);
}

void name_pushed_writes(Names *names, Push push, uint32_t bind_points, uint32_t place,
                        uint32_t count, const void *writes) {
    unbind_set(names, push, bind_points);
    const Layout *layout = details_named(push, OBJECT_TYPE_VkPipelineLayout, push.layout);
    count = elements_to_read(writes, count, sizeof(VkWriteDescriptorSet));
    for (uint32_t i = 0; i < count; i++) {
        VkWriteDescriptorSet write =
            READ(VkWriteDescriptorSet, (const VkWriteDescriptorSet *)writes + i);
        name_write(names, layout, write_from_struct(&write), place, i);
    }
}

void name_pushed_template(Names *names, Push push, uint64_t update_template, const void *data) {
    const Template *details =
        details_named(push, OBJECT_TYPE_VkDescriptorUpdateTemplate, update_template);
    unbind_set(names, push, details ? details->bind_points : (1U << BIND_POINT_COUNT) - 1);
    const Layout *layout = details_named(push, OBJECT_TYPE_VkPipelineLayout, push.layout);
    for (uint32_t i = 0; details && i < details->entry_count; i++)
        name_write(names, layout, write_from_template(&details->entries[i], data), 0, i);
}
