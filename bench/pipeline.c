#include "pipeline.h"

// The first word of an instruction holds its length and its opcode.
#define OP(opcode, ...) (sizeof(uint32_t[]){0, __VA_ARGS__} / 4) << 16 | (opcode), __VA_ARGS__
#define BARE_OP(opcode) (1 << 16 | (opcode))

// The shader's result ids.
enum {
    MAIN = 1,
    VOID,
    MAIN_TYPE,
    UINT,
    BLOCK,
    BLOCK_POINTER,
    UNIFORMS,
    ENTRY,
    LOADED,
    ID_BOUND
};

// SPIR-V 1.0 for the GLSL below. A layer only checks descriptors that the shader uses, and a read
// needs no barrier between dispatches.
//
//     layout(set = 0, binding = 0) uniform Block { uint value; } uniforms;
//     void main() { uniforms.value; }
// clang-format off
static const uint32_t shader[] = {
    0x07230203, 0x00010000, 0, ID_BOUND, 0, // magic, version, generator, bound, schema
    OP(17, 1),                              // Capability Shader
    OP(14, 0, 1),                           // MemoryModel Logical GLSL450
    OP(15, 5, MAIN, 0x6e69616d, 0),         // EntryPoint GLCompute "main"
    OP(16, MAIN, 17, 1, 1, 1),              // ExecutionMode LocalSize
    OP(71, BLOCK, 2),                       // Decorate Block
    OP(72, BLOCK, 0, 35, 0),                // MemberDecorate Offset
    OP(71, UNIFORMS, 34, 0),                // Decorate DescriptorSet
    OP(71, UNIFORMS, 33, 0),                // Decorate Binding
    OP(19, VOID),                           // TypeVoid
    OP(33, MAIN_TYPE, VOID),                // TypeFunction
    OP(21, UINT, 32, 0),                    // TypeInt, unsigned
    OP(30, BLOCK, UINT),                    // TypeStruct
    OP(32, BLOCK_POINTER, 2, BLOCK),        // TypePointer Uniform
    OP(59, BLOCK_POINTER, UNIFORMS, 2),     // Variable Uniform
    OP(54, VOID, MAIN, 0, MAIN_TYPE),       // Function
    OP(248, ENTRY),                         // Label
    OP(61, BLOCK, LOADED, UNIFORMS),        // Load
    BARE_OP(253),                           // Return
    BARE_OP(56),                            // FunctionEnd
};
// clang-format on

static VkDescriptorSetLayout create_set_layout(const Context *context) {
    VkDescriptorSetLayoutBinding binding = {.descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                            .descriptorCount = 1,
                                            .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT};
    VkDescriptorSetLayoutCreateInfo info = {.sType =
                                                VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                            .bindingCount = 1,
                                            .pBindings = &binding};
    VkDescriptorSetLayout layout = VK_NULL_HANDLE;
    check(vkCreateDescriptorSetLayout(context->device, &info, NULL, &layout));
    return layout;
}

static VkShaderModule create_shader(const Context *context) {
    VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = sizeof shader,
                                     .pCode = shader};
    VkShaderModule module = VK_NULL_HANDLE;
    check(vkCreateShaderModule(context->device, &info, NULL, &module));
    return module;
}

Pipeline create_pipeline(const Context *context) {
    Pipeline pipeline = {.set_layout = create_set_layout(context)};
    VkPipelineLayoutCreateInfo layout_info = {.sType =
                                                  VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                              .setLayoutCount = 1,
                                              .pSetLayouts = &pipeline.set_layout};
    check(vkCreatePipelineLayout(context->device, &layout_info, NULL, &pipeline.layout));
    VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = VK_SHADER_STAGE_COMPUTE_BIT,
        .module = create_shader(context),
        .pName = "main"};
    VkComputePipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                        .stage = stage,
                                        .layout = pipeline.layout};
    check(vkCreateComputePipelines(context->device, VK_NULL_HANDLE, 1, &info, NULL,
                                   &pipeline.handle));
    vkDestroyShaderModule(context->device, stage.module, NULL);
    return pipeline;
}

void allocate_sets(const Context *context, const Pipeline *pipeline, uint32_t count,
                   VkDescriptorSet *sets) {
    VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, count};
    VkDescriptorPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                            .maxSets = count,
                                            .poolSizeCount = 1,
                                            .pPoolSizes = &size};
    VkDescriptorSetAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                        .descriptorSetCount = 1,
                                        .pSetLayouts = &pipeline->set_layout};
    check(vkCreateDescriptorPool(context->device, &pool_info, NULL, &info.descriptorPool));
    for (uint32_t i = 0; i < count; i++)
        check(vkAllocateDescriptorSets(context->device, &info, &sets[i]));
}

void write_set(const Context *context, VkDescriptorSet set, VkBuffer uniforms) {
    VkDescriptorBufferInfo buffer = {.buffer = uniforms, .range = VK_WHOLE_SIZE};
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = set,
                                  .descriptorCount = 1,
                                  .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                  .pBufferInfo = &buffer};
    vkUpdateDescriptorSets(context->device, 1, &write, 0, NULL);
}
