#include "descriptors.h"

const SetShape one_uniform = {UNIFORM_DESCRIPTOR, 1, VK_FALSE};
const SetShape one_texture = {TEXTURE_DESCRIPTOR, 1, VK_FALSE};

VkDescriptorSetLayout create_set_layout(const Context *context, SetShape shape) {
    VkDescriptorSetLayoutBinding binding = {.descriptorType = shape.type,
                                            .descriptorCount = shape.count,
                                            .stageFlags = VK_SHADER_STAGE_ALL};
    VkDescriptorSetLayoutCreateInfo info = {.sType =
                                                VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            .bindingCount = 1,
                                            .pBindings = &binding};
    VkDescriptorBindingFlags flags = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT |
                                     VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT |
                                     VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
    VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
        .bindingCount = 1,
        .pBindingFlags = &flags};
    if (shape.bindless) {
        info.pNext = &flags_info;
        info.flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
    }
    VkDescriptorSetLayout layout = VK_NULL_HANDLE;
    check(vkCreateDescriptorSetLayout(context->device, &info, NULL, &layout));
    return layout;
}

VkDescriptorPool create_set_pool(const Context *context, SetShape shape, uint32_t sets) {
    VkDescriptorPoolSize size = {shape.type, sets * shape.count};
    VkDescriptorPoolCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .flags = shape.bindless ? VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT : 0,
        .maxSets = sets,
        .poolSizeCount = 1,
        .pPoolSizes = &size};
    VkDescriptorPool pool = VK_NULL_HANDLE;
    check(vkCreateDescriptorPool(context->device, &info, NULL, &pool));
    return pool;
}

VkDescriptorSet allocate_set(const Context *context, VkDescriptorPool pool,
                             VkDescriptorSetLayout layout) {
    VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorPool = pool,
                                        .descriptorSetCount = 1,
                                        .pSetLayouts = &layout};
    VkDescriptorSet set = VK_NULL_HANDLE;
    check(vkAllocateDescriptorSets(context->device, &info, &set));
    return set;
}

void write_uniform(const Context *context, VkDescriptorSet set, VkBuffer buffer) {
    VkDescriptorBufferInfo info = {.buffer = buffer, .range = VK_WHOLE_SIZE};
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = set,
                                  .descriptorCount = 1,
                                  .descriptorType = UNIFORM_DESCRIPTOR,
                                  .pBufferInfo = &info};
    vkUpdateDescriptorSets(context->device, 1, &write, 0, NULL);
}

void write_texture(const Context *context, VkDescriptorSet set, uint32_t element, VkSampler sampler,
                   VkImageView view) {
    VkDescriptorImageInfo info = {sampler, view, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = set,
                                  .dstArrayElement = element,
                                  .descriptorCount = 1,
                                  .descriptorType = TEXTURE_DESCRIPTOR,
                                  .pImageInfo = &info};
    vkUpdateDescriptorSets(context->device, 1, &write, 0, NULL);
}
