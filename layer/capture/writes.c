#include "capture/writes.h"

// The three structures that add an array of handles to a write are alike.
static const void *handles_in_chain(const VkWriteDescriptorSet *write, uint32_t structure_type) {
    VkWriteDescriptorSetAccelerationStructureKHR link =
        READ_LINK(VkWriteDescriptorSetAccelerationStructureKHR, write->pNext, structure_type);
    return link.accelerationStructureCount >= write->descriptorCount ? link.pAccelerationStructures
                                                                     : NULL;
}

static const void *array_of(const VkWriteDescriptorSet *write, size_t *stride) {
    uint32_t type = (uint32_t)write->descriptorType;
    *stride = sizeof(uint64_t);
    switch (takes_sampler(type) ? OBJECT_TYPE_VkImageView : resource_type(type)) {
    case OBJECT_TYPE_VkImageView:
        *stride = sizeof *write->pImageInfo;
        return write->pImageInfo;
    case OBJECT_TYPE_VkBuffer:
        *stride = sizeof *write->pBufferInfo;
        return write->pBufferInfo;
    case OBJECT_TYPE_VkBufferView:
        return write->pTexelBufferView;
    case OBJECT_TYPE_VkAccelerationStructureKHR:
        return handles_in_chain(write,
                                VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_ACCELERATION_STRUCTURE_KHR);
    case OBJECT_TYPE_VkAccelerationStructureNV:
        return handles_in_chain(write,
                                VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_ACCELERATION_STRUCTURE_NV);
    case OBJECT_TYPE_VkTensorViewARM:
        return handles_in_chain(write, STYPE_WriteDescriptorSetTensor);
    default:
        return NULL;
    }
}

Write write_from_struct(const VkWriteDescriptorSet *write) {
    size_t stride = 0;
    const void *first = array_of(write, &stride);
    return (Write){write->dstBinding,
                   write->dstArrayElement,
                   write->descriptorCount,
                   (uint32_t)write->descriptorType,
                   first,
                   stride};
}

Write write_from_template(const WireVkDescriptorUpdateTemplateEntry *entry, const void *data) {
    ObjectType type = resource_type(entry->descriptorType);
    // The specification does not say how a template lays out a tensor view.
    bool has_handles = takes_sampler(entry->descriptorType) ||
                       (type != OBJECT_TYPE_COUNT && type != OBJECT_TYPE_VkTensorViewARM);
    return (Write){entry->dstBinding,
                   entry->dstArrayElement,
                   entry->descriptorCount,
                   entry->descriptorType,
                   has_handles ? (const char *)((uintptr_t)data + entry->offset) : NULL,
                   entry->stride};
}

bool write_is_readable(const Write *write) {
    uintptr_t last = (uintptr_t)write->first + (write->count - 1) * write->stride;
    return write->first && write->count && may_read((const void *)last, sizeof(uint64_t));
}

Written write_read(const Write *write, uint32_t index, bool has_immutable_sampler) {
    Written written = {0};
    if (!write->first)
        return written;
    uintptr_t at = (uintptr_t)write->first + index * write->stride;
    if (takes_sampler(write->descriptor_type) && !has_immutable_sampler)
        written.sampler = READ_OR_0(uint64_t, (const void *)at);
    ObjectType type = resource_type(write->descriptor_type);
    at += type == OBJECT_TYPE_VkImageView ? offsetof(VkDescriptorImageInfo, imageView) : 0;
    if (type != OBJECT_TYPE_COUNT)
        written.resource = READ_OR_0(uint64_t, (const void *)at);
    return written;
}
