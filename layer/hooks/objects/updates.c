// Updating descriptor sets. Writes and the entries of templates travel alike.
#include "capture/writes.h"
#include "hooks.h"
#include "hooks/capture.h"
#include "shadow/objects/descriptors.h"
#include "shadow/objects/objects.h"

enum {
    // Smaller writes are never left out, and fewer are never merged.
    BULK_DESCRIPTORS = 16,
    BULK_WRITES = 100000
};

static Cursor cursor_in(const Object *set, uint32_t binding, uint32_t element, uint32_t count) {
    const Set *details = details_of(set);
    return cursor_at(details ? details->layout : NULL, binding, element, count);
}

// Whether it only goes on with an array that nobody follows, as the write before it did.
static bool only_goes_on(const Call *call, const VkWriteDescriptorSet *writes, uint32_t index) {
    VkWriteDescriptorSet write = READ(VkWriteDescriptorSet, writes + index);
    VkWriteDescriptorSet before = READ(VkWriteDescriptorSet, writes + index - (index > 0));
    Cursor at =
        cursor_in(object_find(call->device->id, OBJECT_TYPE_VkDescriptorSet, BITS(write.dstSet)),
                  write.dstBinding, write.dstArrayElement, 1);
    return index && write.dstSet == before.dstSet && write.dstBinding == before.dstBinding &&
           cursor_next(&at) && !at.binding->is_followed && at.binding->number == write.dstBinding &&
           at.element + write.descriptorCount <= at.binding->count;
}

static void copy_write(Payload *payload, WireSpan writes, uint32_t index, uint64_t set,
                       Write write) {
    WireWrite copy = {set, write.binding, write.element, write.count, write.descriptor_type, {0}};
    if (write_is_readable(&write))
        copy.handles = (write.count < BULK_DESCRIPTORS ? payload_reserve : payload_reserve_bulk)(
            payload, (size_t)2 * write.count, sizeof(uint64_t));
    for (uint32_t i = 0; i < copy.handles.count / 2; i++)
        ((Written *)(payload->bytes + copy.handles.offset))[i] = write_read(&write, i, false);
    payload_put(payload, writes, index, &copy, sizeof copy);
}

void capture_update(Call *call, WireUpdate *to, uint32_t write_count, const void *writes,
                    uint32_t copy_count, const void *copies) {
    Payload *payload = &call->record.payload;
    write_count = elements_to_read(writes, write_count, sizeof(VkWriteDescriptorSet));
    copy_count = elements_to_read(copies, copy_count, sizeof(VkCopyDescriptorSet));
    bool merges = write_count > BULK_WRITES;
    uint32_t kept = write_count;
    for (uint32_t i = 0; merges && i < write_count; i++)
        kept -= only_goes_on(call, writes, i);
    to->writes = payload_reserve(payload, kept, sizeof(WireWrite));
    to->copies = payload_reserve(payload, copy_count, sizeof(WireCopy));
    for (uint32_t i = 0, index = 0; i < write_count && index < to->writes.count; i++) {
        if (merges && only_goes_on(call, writes, i))
            continue;
        VkWriteDescriptorSet write =
            READ(VkWriteDescriptorSet, (const VkWriteDescriptorSet *)writes + i);
        copy_write(payload, to->writes, index++, BITS(write.dstSet), write_from_struct(&write));
    }
    for (uint32_t i = 0; i < to->copies.count; i++) {
        VkCopyDescriptorSet given =
            READ(VkCopyDescriptorSet, (const VkCopyDescriptorSet *)copies + i);
        WireCopy copy = {BITS(given.srcSet),    BITS(given.dstSet), given.srcBinding,
                         given.srcArrayElement, given.dstBinding,   given.dstArrayElement,
                         given.descriptorCount};
        payload_put(payload, to->copies, i, &copy, sizeof copy);
    }
}

void capture_template_update(Call *call, WireUpdate *to, uint64_t set, uint64_t update_template,
                             const void *data) {
    Payload *payload = &call->record.payload;
    const Template *details = details_of(
        object_find(call->device->id, OBJECT_TYPE_VkDescriptorUpdateTemplate, update_template));
    if (details)
        to->writes = payload_reserve(payload, details->entry_count, sizeof(WireWrite));
    else
        to->unread_set = set;
    for (uint32_t i = 0; details && i < to->writes.count; i++)
        copy_write(payload, to->writes, i, set, write_from_template(&details->entries[i], data));
}

static Object *find(const Call *call, ObjectType type, uint64_t handle) {
    return object_peek(call->device->id, type, handle);
}

// Returns whether pending work may rely on one of those descriptors.
static bool disturb(Object *set, uint32_t binding, uint32_t element, uint32_t count) {
    for (Cursor cursor = cursor_in(set, binding, element, count); cursor_next(&cursor);) {
        if (!cursor.binding->is_updatable)
            return object_disturb(set);
    }
    return false;
}

static bool disturb_all(const Call *call) {
    const WireUpdate *update = ARGUMENTS(call, Update);
    bool may_be_in_use = false;
    for (uint32_t i = 0; i < update->writes.count; i++) {
        const WireWrite *write = ITEMS(call, update->writes, WireWrite) + i;
        may_be_in_use |= disturb(find(call, OBJECT_TYPE_VkDescriptorSet, write->set),
                                 write->binding, write->element, write->count);
    }
    for (uint32_t i = 0; i < update->copies.count; i++) {
        const WireCopy *copy = ITEMS(call, update->copies, WireCopy) + i;
        may_be_in_use |= disturb(find(call, OBJECT_TYPE_VkDescriptorSet, copy->set), copy->binding,
                                 copy->element, copy->count);
    }
    return may_be_in_use;
}

void describe_update(Call *call) {
    lookup_add_bare(&call->lookup, disturb_all(call) ? KEY_FLAG_PENDING : 0);
}

static void apply_write(const Call *call, const WireWrite *write) {
    Object *set = find(call, OBJECT_TYPE_VkDescriptorSet, write->set);
    Cursor cursor = cursor_in(set, write->binding, write->element, write->count);
    for (uint32_t i = 0; cursor_next(&cursor); i++) {
        if (!cursor.binding->is_followed)
            continue;
        Written written =
            write->handles.count ? ITEMS(call, write->handles, Written)[i] : (Written){0};
        uint64_t sampler = cursor.binding->has_samplers ? 0 : written.sampler;
        set_write(set, &cursor, find(call, resource_type(write->type), written.resource),
                  find(call, OBJECT_TYPE_VkSampler, sampler));
    }
}

static void apply_copy(const Call *call, const WireCopy *copy) {
    Object *set = find(call, OBJECT_TYPE_VkDescriptorSet, copy->set);
    const Object *source = find(call, OBJECT_TYPE_VkDescriptorSet, copy->source);
    Cursor from = cursor_in(source, copy->source_binding, copy->source_element, copy->count);
    for (Cursor to = cursor_in(set, copy->binding, copy->element, copy->count); cursor_next(&to);) {
        bool has_source = cursor_next(&from);
        if (to.binding->is_followed)
            set_copy(set, &to, has_source ? source : NULL, &from);
    }
}

void apply_update(Call *call) {
    const WireUpdate *update = ARGUMENTS(call, Update);
    // Callbacks may have bound a set meanwhile.
    if (call->has_findings)
        disturb_all(call);
    for (uint32_t i = 0; i < update->writes.count; i++)
        apply_write(call, ITEMS(call, update->writes, WireWrite) + i);
    for (uint32_t i = 0; i < update->copies.count; i++)
        apply_copy(call, ITEMS(call, update->copies, WireCopy) + i);
}
