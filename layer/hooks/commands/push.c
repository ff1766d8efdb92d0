// Naming the descriptors that a command pushes.
#include "capture/writes.h"
#include "hooks/capture.h"
#include "shadow/objects/descriptors.h"

static const Object *object_named(Push push, ObjectType type, uint64_t handle) {
    const CommandBuffer *buffer = map_find(&buffers, 0, push.buffer);
    const Object *object = buffer ? object_find(LOAD(buffer->device)->id, type, handle) : NULL;
    return object && !LOAD(object->is_ambiguous) ? object : NULL;
}

// Returns the layout of the pushed set, if that is known.
static const Layout *name_push(Names *names, Push push, uint32_t bind_points) {
    const Object *whole = object_named(push, OBJECT_TYPE_VkPipelineLayout, push.layout);
    const Layout *layout = whole ? whole->push_layout : NULL;
    names->pushed = (Pushed){layout ? layout->definition : 0, 0};
    NAMES_ADD(names, .handle = push.layout, .detail = bind_points,
              .type = OBJECT_TYPE_VkPipelineLayout, .role = ROLE_PUSH, .slot = push.set);
    return layout;
}

// The layout says which samplers are immutable, and so may be garbage.
static void name_write(Names *names, const Layout *layout, Write write, uint32_t index) {
    Cursor cursor = cursor_at(layout, write.binding, write.element, write.count);
    for (uint32_t i = 0; cursor_next(&cursor); i++) {
        names->pushed.bits |= binding_bit(layout, cursor.binding);
        Written written = write_read(&write, i, cursor.binding->has_samplers);
        uint64_t element = (uint64_t)write.element + i;
        NAMES_ADD(names, .handle = written.resource, .detail = element,
                  .type = resource_type(write.descriptor_type), .role = ROLE_PUSHED,
                  .slot = write.binding, .outer_index = index, .inner_index = i);
        if (written.sampler)
            NAMES_ADD(names, .handle = written.sampler, .detail = element,
                      .type = OBJECT_TYPE_VkSampler, .role = ROLE_PUSHED, .slot = write.binding,
                      .outer_index = index, .inner_index = i);
    }
}

void name_pushed_writes(Names *names, Push push, uint32_t bind_points, uint32_t count,
                        const void *writes) {
    const Layout *layout = name_push(names, push, bind_points);
    count = elements_to_read(writes, count, sizeof(VkWriteDescriptorSet));
    for (uint32_t i = 0; i < count; i++) {
        VkWriteDescriptorSet write =
            READ(VkWriteDescriptorSet, (const VkWriteDescriptorSet *)writes + i);
        name_write(names, layout, write_from_struct(&write), i);
    }
}

void name_pushed_template(Names *names, Push push, uint64_t update_template, const void *data) {
    const Template *details =
        details_of(object_named(push, OBJECT_TYPE_VkDescriptorUpdateTemplate, update_template));
    if (!details)
        push.layout = 0;
    const Layout *layout = name_push(names, push, details ? details->bind_points : ALL_BIND_POINTS);
    for (uint32_t i = 0; details && i < details->entry_count; i++)
        name_write(names, layout, write_from_template(&details->entries[i], data), i);
}
