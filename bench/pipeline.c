#include "pipeline.h"

#include "images.h"
#include "shaders.h"

static Pipeline with_layouts(const Context *context, uint32_t count, const SetShape *shapes) {
    Pipeline pipeline = {0};
    for (uint32_t i = 0; i < count; i++)
        pipeline.set_layouts[i] = create_set_layout(context, shapes[i]);
    VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                       .setLayoutCount = count,
                                       .pSetLayouts = pipeline.set_layouts};
    check(vkCreatePipelineLayout(context->device, &info, NULL, &pipeline.layout));
    return pipeline;
}

Pipeline create_compute_pipeline(const Context *context) {
    Pipeline pipeline = with_layouts(context, 1, &one_uniform);
    VkComputePipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                        .stage = create_stage(context, SHADER_COMPUTE),
                                        .layout = pipeline.layout};
    check(vkCreateComputePipelines(context->device, VK_NULL_HANDLE, 1, &info, NULL,
                                   &pipeline.handle));
    vkDestroyShaderModule(context->device, info.stage.module, NULL);
    return pipeline;
}

static const VkGraphicsPipelineCreateInfo fixed_state = {
    .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
    .pVertexInputState =
        &(const VkPipelineVertexInputStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
            .vertexBindingDescriptionCount = 1,
            .pVertexBindingDescriptions = &(const VkVertexInputBindingDescription){.stride = 16}},
    .pInputAssemblyState =
        &(const VkPipelineInputAssemblyStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
            .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
    .pViewportState =
        &(const VkPipelineViewportStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
            .viewportCount = 1,
            .pViewports = &(const VkViewport){.width = IMAGE_SIDE, .height = IMAGE_SIDE},
            .scissorCount = 1,
            .pScissors = &(const VkRect2D){.extent = {IMAGE_SIDE, IMAGE_SIDE}}},
    .pRasterizationState =
        &(const VkPipelineRasterizationStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1},
    .pMultisampleState =
        &(const VkPipelineMultisampleStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
            .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT},
    .pColorBlendState =
        &(const VkPipelineColorBlendStateCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
            .attachmentCount = 1,
            .pAttachments = &(const VkPipelineColorBlendAttachmentState){0}},
};

Pipeline create_graphics_pipeline(const Context *context, VkRenderPass pass, SetShape textures) {
    Pipeline pipeline = with_layouts(context, SET_COUNT, (SetShape[]){one_uniform, textures});
    VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(context, SHADER_VERTEX),
        create_stage(context, textures.bindless ? SHADER_BINDLESS_FRAGMENT : SHADER_FRAGMENT)};
    VkGraphicsPipelineCreateInfo info = fixed_state;
    info.stageCount = sizeof stages / sizeof *stages;
    info.pStages = stages;
    info.layout = pipeline.layout;
    info.renderPass = pass;
    check(vkCreateGraphicsPipelines(context->device, VK_NULL_HANDLE, 1, &info, NULL,
                                    &pipeline.handle));
    for (uint32_t i = 0; i < info.stageCount; i++)
        vkDestroyShaderModule(context->device, stages[i].module, NULL);
    return pipeline;
}

void destroy_pipeline(const Context *context, const Pipeline *pipeline) {
    vkDestroyPipeline(context->device, pipeline->handle, NULL);
    vkDestroyPipelineLayout(context->device, pipeline->layout, NULL);
    for (int i = 0; i < SET_COUNT; i++)
        vkDestroyDescriptorSetLayout(context->device, pipeline->set_layouts[i], NULL);
}
