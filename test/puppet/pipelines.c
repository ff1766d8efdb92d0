// Compute and graphics pipelines, and libraries of the latter.
#include "puppet.h"

static const VkViewport viewport = {0, 0, IMAGE_SIDE, IMAGE_SIDE, 0, 1};
static const VkRect2D scissor = {{0, 0}, {IMAGE_SIDE, IMAGE_SIDE}};
static const VkPipelineViewportStateCreateInfo viewports = {
    VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL, 0, 1, &viewport, 1, &scissor};
static const VkPipelineVertexInputStateCreateInfo no_attributes = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
static const VkPipelineInputAssemblyStateCreateInfo triangles = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
static const VkPipelineDepthStencilStateCreateInfo no_depth_test = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};

static const VkPipelineShaderStageCreateInfo *stages_of(List shaders) {
    VkPipelineShaderStageCreateInfo *stages = scratch(shaders.count * sizeof *stages);
    for (uint32_t i = 0; i < shaders.count; i++) {
        Object *shader = object_named(shaders.items[i]);
        stages[i] = (VkPipelineShaderStageCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = shader->kind,
            .module = shader->handle,
            .pName = text("entry", "main")};
    }
    return stages;
}

static VkResult create_compute(const Object *device, List shaders, VkPipeline *pipeline) {
    VkComputePipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                        .stage = *stages_of(shaders),
                                        .layout = handle_at("layout"),
                                        .basePipelineHandle = handle_at("ignored")};
    return ON_DEVICE(device, vkCreateComputePipelines)(device->handle, NULL, 1,
                                                       pointer("info", &info), NULL, pipeline);
}

static void chain_libraries(VkGraphicsPipelineCreateInfo *info) {
    uint32_t parts = number32("parts", 0);
    if (parts) {
        VkGraphicsPipelineLibraryCreateInfoEXT *link = scratch(sizeof *link);
        *link = (VkGraphicsPipelineLibraryCreateInfoEXT){
            VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, (void *)info->pNext,
            parts};
        info->pNext = link;
        info->flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    }
    List libraries = split(text("libraries", NULL));
    if (libraries.count > 0) {
        VkPipelineLibraryCreateInfoKHR *link = scratch(sizeof *link);
        *link = (VkPipelineLibraryCreateInfoKHR){VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR,
                                                 info->pNext, libraries.count,
                                                 (VkPipeline *)handles_of(libraries)};
        info->pNext = link;
    }
}

static VkResult create_graphics(const Object *device, List shaders, VkPipeline *pipeline) {
    Formats colours = formats("rgba");
    bool discards = flag("discard");
    const void *ignored = handle_at("ignored");
    VkPipelineRenderingCreateInfo rendering = {.sType =
                                                   VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                               .colorAttachmentCount = colours.count,
                                               .pColorAttachmentFormats = colours.items};
    VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .rasterizerDiscardEnable = discards,
        .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = number32("samples", VK_SAMPLE_COUNT_1_BIT)};
    VkPipelineColorBlendStateCreateInfo blending = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = colours.count,
        .pAttachments = scratch(colours.count * sizeof *blending.pAttachments)};
    VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                         .pNext = text("pass", NULL) ? NULL : &rendering,
                                         .stageCount = number32("count", shaders.count),
                                         .pStages = shaders.count ? stages_of(shaders) : ignored,
                                         .pVertexInputState = &no_attributes,
                                         .pInputAssemblyState = &triangles,
                                         .pTessellationState = ignored,
                                         .pViewportState = discards ? ignored : &viewports,
                                         .pRasterizationState = &rasterization,
                                         .pMultisampleState = discards ? ignored : &samples,
                                         .pDepthStencilState = discards ? ignored : &no_depth_test,
                                         .pColorBlendState = discards ? ignored : &blending,
                                         .layout = handle_at("layout"),
                                         .renderPass = handle_at("pass"),
                                         .subpass = number32("subpass", 0),
                                         .basePipelineHandle = handle_at("ignored")};
    chain_libraries(&info);
    return ON_DEVICE(device, vkCreateGraphicsPipelines)(device->handle, NULL, 1,
                                                        pointer("info", &info), NULL, pipeline);
}

static VkResult create_pipeline(void) {
    const char *name = operand();
    List shaders = split(operand());
    Object *device = device_of(NULL);
    bool computes =
        shaders.count > 0 && object_named(shaders.items[0])->kind == VK_SHADER_STAGE_COMPUTE_BIT;
    VkPipeline pipeline = NULL;
    VkResult result = (computes ? create_compute : create_graphics)(device, shaders, &pipeline);
    object_add(name, VK_OBJECT_TYPE_PIPELINE, pipeline, device)->kind =
        computes ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS;
    return result;
}

const Verb pipeline_verbs[] = {{"pipeline", create_pipeline}, {0}};
