// Writing, copying, pushing and binding descriptors.
#include "puppet.h"
#include <string.h>

enum {
    MAX_WRITES = 8,
    // Neither is what a packed array would have, so a layer has to follow the template.
    TEMPLATE_OFFSET = 16,
    TEMPLATE_STRIDE = 40
};

typedef enum Content {
    IMAGES,
    TEXELS,
    BUFFERS,
    BYTES
} Content;

static Content content_of(VkDescriptorType type) {
    if (type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK)
        return BYTES;
    if (type <= VK_DESCRIPTOR_TYPE_STORAGE_IMAGE || type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT)
        return IMAGES;
    return type <= VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER ? TEXELS : BUFFERS;
}

static VkPipelineBindPoint bind_point(void) {
    return flag("graphics") ? VK_PIPELINE_BIND_POINT_GRAPHICS : VK_PIPELINE_BIND_POINT_COMPUTE;
}

static const VkDescriptorImageInfo *image_infos(VkDescriptorType type, List names) {
    VkDescriptorImageInfo *infos = scratch(names.count * sizeof *infos);
    for (uint32_t i = 0; i < names.count; i++) {
        const char *sampler = cut(names.items[i], ':', NULL);
        void *first = object_named(names.items[i])->handle;
        void *second = sampler ? object_named(sampler)->handle : handle_at("ignored");
        bool is_sampler = type == VK_DESCRIPTOR_TYPE_SAMPLER;
        infos[i] = (VkDescriptorImageInfo){is_sampler ? first : second, is_sampler ? second : first,
                                           VK_IMAGE_LAYOUT_GENERAL};
    }
    return infos;
}

static const VkDescriptorBufferInfo *buffer_infos(List names) {
    VkDescriptorBufferInfo *infos = scratch(names.count * sizeof *infos);
    for (uint32_t i = 0; i < names.count; i++)
        infos[i] = (VkDescriptorBufferInfo){object_named(names.items[i])->handle, 0, VK_WHOLE_SIZE};
    return infos;
}

static const void *inline_block(uint32_t size) {
    VkWriteDescriptorSetInlineUniformBlock *block = scratch(sizeof *block);
    *block = (VkWriteDescriptorSetInlineUniformBlock){
        VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_INLINE_UNIFORM_BLOCK, NULL, size, scratch(size)};
    return block;
}

static VkWriteDescriptorSet one_write(VkDescriptorSet set) {
    Binding binding = binding_of(split(operand()).items[0], 0);
    List names = split(operand());
    Content content = content_of(binding.type);
    uint32_t count = number32("count", names.count);
    void *ignored = handle_at("ignored");
    return (VkWriteDescriptorSet){
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .pNext = content == BYTES ? inline_block(count) : NULL,
        .dstSet = text("set", NULL) ? handle_at("set") : set,
        .dstBinding = binding.number,
        .dstArrayElement = number32("element", 0),
        .descriptorCount = count,
        .descriptorType = binding.type,
        .pImageInfo = content == IMAGES ? image_infos(binding.type, names) : ignored,
        .pBufferInfo = content == BUFFERS ? buffer_infos(names) : ignored,
        .pTexelBufferView = content == TEXELS ? (void *)handles_of(names) : ignored};
}

static uint32_t all_writes(VkDescriptorSet set, VkWriteDescriptorSet *writes) {
    uint32_t count = 0;
    do
        writes[count++] = one_write(set);
    while (count < MAX_WRITES && next_batch());
    return count;
}

// The descriptors of the writes, one after another, where a template of the puppet looks for them.
static void *template_data(uint32_t count, const VkWriteDescriptorSet *writes) {
    size_t size = TEMPLATE_OFFSET;
    for (uint32_t i = 0; i < count; i++)
        size += (size_t)writes[i].descriptorCount * TEMPLATE_STRIDE;
    char *data = memset(scratch(size), 'x', size);
    char *at = data + TEMPLATE_OFFSET;
    for (const VkWriteDescriptorSet *write = writes; write < writes + count; write++) {
        Content content = content_of(write->descriptorType);
        for (uint32_t i = 0; i < write->descriptorCount; i++, at += TEMPLATE_STRIDE) {
            if (content == IMAGES)
                *(VkDescriptorImageInfo *)at = write->pImageInfo[i];
            else if (content == BUFFERS)
                *(VkDescriptorBufferInfo *)at = write->pBufferInfo[i];
            else if (content == TEXELS)
                *(VkBufferView *)at = write->pTexelBufferView[i];
        }
    }
    return pointer("array", data);
}

static VkResult create_template(void) {
    const char *name = operand();
    Object *layout = object_named(operand());
    List items = split(operand());
    VkDescriptorUpdateTemplateEntry *entries = scratch(items.count * sizeof *entries);
    size_t offset = TEMPLATE_OFFSET;
    for (uint32_t i = 0; i < items.count; i++) {
        Binding binding = binding_of(items.items[i], i == 0 ? 0 : entries[i - 1].dstBinding + 1);
        entries[i] = (VkDescriptorUpdateTemplateEntry){binding.number, number32("element", 0),
                                                       binding.count,  binding.type,
                                                       offset,         TEMPLATE_STRIDE};
        offset += (size_t)binding.count * TEMPLATE_STRIDE;
    }
    bool pushes = layout->type == VK_OBJECT_TYPE_PIPELINE_LAYOUT;
    void *ignored = handle_at("ignored");
    VkDescriptorUpdateTemplateCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_UPDATE_TEMPLATE_CREATE_INFO,
        .descriptorUpdateEntryCount = items.count,
        .pDescriptorUpdateEntries = entries,
        .templateType = pushes ? VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR
                               : VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET,
        .descriptorSetLayout = pushes ? ignored : layout->handle,
        .pipelineBindPoint = bind_point(),
        .pipelineLayout = pushes ? layout->handle : ignored,
        .set = number32("first", 0)};
    return create("vkCreateDescriptorUpdateTemplate", VK_OBJECT_TYPE_DESCRIPTOR_UPDATE_TEMPLATE,
                  name, &info);
}

static VkResult write_set(void) {
    Object *set = object_named(operand());
    Object *device = device_of(set);
    VkWriteDescriptorSet writes[MAX_WRITES];
    uint32_t count = all_writes(set->handle, writes);
    if (text("template", NULL)) {
        ON_DEVICE(device, vkUpdateDescriptorSetWithTemplate)
        (device->handle, set->handle, handle_at("template"), template_data(count, writes));
    } else {
        ON_DEVICE(device, vkUpdateDescriptorSets)
        (device->handle, count, pointer("array", writes), 0, NULL);
    }
    return (VkResult)RETURNS_NOTHING;
}

static VkResult copy_set(void) {
    Object *source = object_named(operand());
    Object *device = device_of(source);
    VkCopyDescriptorSet copy = {.sType = VK_STRUCTURE_TYPE_COPY_DESCRIPTOR_SET,
                                .srcSet = source->handle,
                                .srcBinding = number32("from", 0),
                                .srcArrayElement = number32("fromElement", 0),
                                .dstSet = object_named(operand())->handle,
                                .dstBinding = number32("to", 0),
                                .dstArrayElement = number32("element", 0),
                                .descriptorCount = number32("count", 1)};
    ON_DEVICE(device, vkUpdateDescriptorSets)(device->handle, 0, NULL, 1, pointer("array", &copy));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult push(void) {
    Object *buffer = object_named(operand());
    VkPipelineLayout layout = object_named(operand())->handle;
    VkWriteDescriptorSet writes[MAX_WRITES];
    uint32_t count = all_writes(handle_at("ignored"), writes);
    uint32_t set = number32("first", 0);
    if (text("template", NULL))
        RECORD(buffer, vkCmdPushDescriptorSetWithTemplateKHR, handle_at("template"), layout, set,
               template_data(count, writes));
    else
        RECORD(buffer, vkCmdPushDescriptorSetKHR, bind_point(), layout, set, count,
               pointer("array", writes));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult bind_sets(void) {
    Object *buffer = object_named(operand());
    VkPipelineLayout layout = object_named(operand())->handle;
    List sets = split(operand());
    uint32_t offsets = number32("offsets", 0);
    RECORD(buffer, vkCmdBindDescriptorSets, bind_point(), layout, number32("first", 0), sets.count,
           pointer("array", (void *)handles_of(sets)), offsets,
           scratch(offsets * sizeof(uint32_t)));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult push_constants(void) {
    Object *buffer = object_named(operand());
    uint32_t value = 0;
    RECORD(buffer, vkCmdPushConstants, object_named(operand())->handle, VK_SHADER_STAGE_ALL, 0,
           sizeof value, &value);
    return (VkResult)RETURNS_NOTHING;
}

const Verb descriptor_verbs[] = {
    {"template", create_template},
    {"write", write_set},
    {"copy-set", copy_set},
    {"push", push},
    {"bind-sets", bind_sets},
    {"push-constants", push_constants},
    {0},
};
