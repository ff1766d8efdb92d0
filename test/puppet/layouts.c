// Layouts, descriptor pools, and the sets that come from them.
#include "puppet.h"

enum {
    MAX_SETS = 64,
    DESCRIPTORS_PER_TYPE = 8192
};

Binding binding_of(const char *item, uint32_t usual_number) {
    Binding binding = {.number = usual_number, .sampler = cut(item, '@', NULL)};
    binding.flags = (uint32_t)evaluate(cut(item, '/', "0"));
    binding.count = (uint32_t)evaluate(cut(item, '*', "1"));
    const char *type = cut(item, ':', item);
    binding.type = (VkDescriptorType)evaluate(type);
    if (type != item) {
        const char *number = cut(item, '.', item);
        binding.number = (uint32_t)evaluate(number);
        binding.set = number == item ? 0 : (uint32_t)evaluate(item);
    }
    return binding;
}

static const VkSampler *immutable_samplers(Binding binding) {
    if (!binding.sampler)
        return pointer("ignored", NULL);
    VkSampler *samplers = (VkSampler *)scratch(binding.count * sizeof(VkSampler));
    for (uint32_t i = 0; i < binding.count; i++)
        samplers[i] = object_named(binding.sampler)->handle;
    return samplers;
}

static VkResult create_set_layout(void) {
    const char *name = operand();
    List items = split(operand());
    VkDescriptorSetLayoutBinding *bindings = scratch(items.count * sizeof *bindings);
    VkDescriptorBindingFlags *flags = scratch(items.count * sizeof *flags);
    VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO, NULL, items.count,
        flags};
    VkDescriptorSetLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL,
        flag("push") ? VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR : 0, items.count,
        bindings};
    for (uint32_t i = 0; i < items.count; i++) {
        Binding binding = binding_of(items.items[i], i == 0 ? 0 : bindings[i - 1].binding + 1);
        bindings[i] =
            (VkDescriptorSetLayoutBinding){binding.number, binding.type, binding.count,
                                           VK_SHADER_STAGE_ALL, immutable_samplers(binding)};
        flags[i] = binding.flags;
        if (binding.flags)
            info.pNext = &flags_info;
        if (binding.flags & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT)
            info.flags |= VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
    }
    return create("vkCreateDescriptorSetLayout", VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, name, &info);
}

static VkResult create_pipeline_layout(void) {
    const char *name = operand();
    List sets = split(operand());
    VkPushConstantRange constants = {VK_SHADER_STAGE_ALL, 0, sizeof(uint32_t)};
    VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                       .setLayoutCount = sets.count,
                                       .pSetLayouts = (VkDescriptorSetLayout *)handles_of(sets),
                                       .pushConstantRangeCount = 1,
                                       .pPushConstantRanges = &constants};
    return create("vkCreatePipelineLayout", VK_OBJECT_TYPE_PIPELINE_LAYOUT, name, &info);
}

static VkResult create_pool(void) {
    const char *name = operand();
    VkDescriptorPoolSize sizes[VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT + 2];
    uint32_t count = 0;
    for (; count <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT; count++)
        sizes[count] = (VkDescriptorPoolSize){count, DESCRIPTORS_PER_TYPE};
    bool has_blocks = flag("inline");
    if (has_blocks)
        sizes[count++] =
            (VkDescriptorPoolSize){VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK, DESCRIPTORS_PER_TYPE};
    VkDescriptorPoolInlineUniformBlockCreateInfo blocks = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_INLINE_UNIFORM_BLOCK_CREATE_INFO, NULL, MAX_SETS};
    VkDescriptorPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .pNext = has_blocks ? &blocks : NULL,
                                       .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
                                       .maxSets = MAX_SETS,
                                       .poolSizeCount = count,
                                       .pPoolSizes = sizes};
    if (flag("after-bind"))
        info.flags |= VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT;
    return create("vkCreateDescriptorPool", VK_OBJECT_TYPE_DESCRIPTOR_POOL, name, &info);
}

static VkResult allocate_sets(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    List names = split(operand());
    VkDescriptorSetLayout layouts[MAX_ITEMS];
    uint32_t counts[MAX_ITEMS];
    for (uint32_t i = 0; i < names.count; i++) {
        layouts[i] = handle_at("layout");
        counts[i] = number32("variable", 0);
    }
    VkDescriptorSetVariableDescriptorCountAllocateInfo variable = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_VARIABLE_DESCRIPTOR_COUNT_ALLOCATE_INFO, NULL, names.count,
        counts};
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        text("variable", NULL) ? &variable : NULL, pool->handle,
                                        names.count, layouts};
    VkDescriptorSet sets[MAX_ITEMS] = {0};
    VkResult result = ON_DEVICE(device, vkAllocateDescriptorSets)(
        device->handle, pointer("info", &info), pointer("out", (void *)sets));
    for (uint32_t i = 0; i < names.count; i++)
        object_add(names.items[i], VK_OBJECT_TYPE_DESCRIPTOR_SET, sets[i], device);
    return result;
}

static VkResult free_sets(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    List names = split(operand());
    return ON_DEVICE(device, vkFreeDescriptorSets)(device->handle, pool->handle, names.count,
                                                   pointer("array", (void *)handles_of(names)));
}

static VkResult reset_sets(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    return ON_DEVICE(device, vkResetDescriptorPool)(device->handle, pool->handle, 0);
}

const Verb layout_verbs[] = {
    {"set-layout", create_set_layout},
    {"pipeline-layout", create_pipeline_layout},
    {"descriptor-pool", create_pool},
    {"allocate-sets", allocate_sets},
    {"free-sets", free_sets},
    {"reset-sets", reset_sets},
    {0},
};
