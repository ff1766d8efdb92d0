#include "capture/writes.h"

enum {
    DESCRIPTOR_TYPE_TENSOR = 1000460000
};

ObjectType resource_type(uint32_t descriptor_type) {
    switch (descriptor_type) {
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
    case VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT:
    case VK_DESCRIPTOR_TYPE_SAMPLE_WEIGHT_IMAGE_QCOM:
    case VK_DESCRIPTOR_TYPE_BLOCK_MATCH_IMAGE_QCOM:
        return OBJECT_TYPE_VkImageView;
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
        return OBJECT_TYPE_VkBufferView;
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC:
        return OBJECT_TYPE_VkBuffer;
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR:
        return OBJECT_TYPE_VkAccelerationStructureKHR;
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_NV:
        return OBJECT_TYPE_VkAccelerationStructureNV;
    case DESCRIPTOR_TYPE_TENSOR:
        return OBJECT_TYPE_VkTensorViewARM;
    default:
        return OBJECT_TYPE_COUNT;
    }
}

static bool has_sampler(uint32_t descriptor_type) {
    return descriptor_type == VK_DESCRIPTOR_TYPE_SAMPLER ||
           descriptor_type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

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
    switch (has_sampler(type) ? OBJECT_TYPE_VkImageView : resource_type(type)) {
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

Write write_from_template(const WireTemplateEntry *entry, const void *data) {
    ObjectType type = resource_type(entry->type);
    // The specification does not say how a template lays out a tensor view.
    bool has_handles = has_sampler(entry->type) ||
                       (type != OBJECT_TYPE_COUNT && type != OBJECT_TYPE_VkTensorViewARM);
    const char *first = has_handles ? (const char *)((uintptr_t)data + entry->offset) : NULL;
    return (Write){entry->binding, entry->element, entry->count, entry->type, first, entry->stride};
}

Written write_read(const Write *write, uint32_t index, bool has_immutable_sampler) {
    Written written = {0};
    if (!write->first)
        return written;
    uintptr_t at = (uintptr_t)write->first + index * write->stride;
    if (has_sampler(write->descriptor_type) && !has_immutable_sampler)
        written.sampler = READ_OR_0(uint64_t, (const void *)at);
    ObjectType type = resource_type(write->descriptor_type);
    at += type == OBJECT_TYPE_VkImageView ? offsetof(VkDescriptorImageInfo, imageView) : 0;
    if (type != OBJECT_TYPE_COUNT)
        written.resource = READ_OR_0(uint64_t, (const void *)at);
    return written;
}
