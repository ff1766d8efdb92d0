// Creating shader modules, pipelines and shader objects: copying what tells which descriptors they
// use. What is left out uses none.
#include "hooks/capture.h"

// Newer than the headers of Debian 12.
enum {
    SHADER_CODE_TYPE_SPIRV = 1
};

static WireSpan copy_code(Payload *payload, const void *code, size_t size) {
    size_t words = size / sizeof(uint32_t);
    bool fits = size <= LIMIT_CODE_BYTES && payload->size + size <= LIMIT_RECORD_BYTES / 2;
    if (!fits || !readable_count(code, (uint32_t)words, sizeof(uint32_t)))
        return (WireSpan){0};
    return payload_add(payload, code, words, sizeof(uint32_t));
}

void capture_module(Call *call, WireCreation *to, const void *info) {
    VkShaderModuleCreateInfo module = READ_OR_0(VkShaderModuleCreateInfo, info);
    to->code = copy_code(&call->record.payload, module.pCode, module.codeSize);
}

// Those of `wanted` among the stages.
static WireSpan copy_stages(Payload *payload, const VkPipelineShaderStageCreateInfo *infos,
                            uint32_t count, uint32_t wanted) {
    if (!wanted || count > LIMIT_BINDINGS || payload->size > LIMIT_RECORD_BYTES / 2)
        return (WireSpan){0};
    WireSpan stages =
        payload_reserve(payload, elements_to_read(infos, count, sizeof *infos), sizeof(WireStage));
    for (uint32_t i = 0; i < stages.count && payload->size <= LIMIT_RECORD_BYTES / 2; i++) {
        VkPipelineShaderStageCreateInfo info = READ(VkPipelineShaderStageCreateInfo, infos + i);
        if (!(info.stage & wanted))
            continue;
        WireStage stage = {.module = BITS(info.module),
                           .stage = info.stage,
                           .entry_point = payload_add_text(payload, info.pName, LIMIT_NAME_BYTES)};
        if (!stage.module) {
            VkShaderModuleCreateInfo module = READ_LINK(
                VkShaderModuleCreateInfo, info.pNext, VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
            stage.code = copy_code(payload, module.pCode, module.codeSize);
        }
        payload_put(payload, stages, i, &stage, sizeof stage);
    }
    return stages;
}

static uint64_t pipeline_flags(const void *chain, uint32_t flags) {
    const void *link = find_link(chain, STYPE_PipelineCreateFlags2CreateInfo,
                                 sizeof(PipelineCreateFlags2CreateInfo));
    return link ? READ(PipelineCreateFlags2CreateInfo, link).flags : flags;
}

// Without a layout its descriptors are in a heap, and with binaries its stages are ignored.
static bool has_shaders_that_use_sets(const void *chain, uint32_t flags, uint64_t layout) {
    return layout &&
           !(pipeline_flags(chain, flags) & VK_PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT) &&
           !READ_LINK(PipelineBinaryInfo, chain, STYPE_PipelineBinaryInfo).binaryCount;
}

// Which of the four parts of a graphics pipeline the structure itself describes.
static uint32_t described_parts(const VkGraphicsPipelineCreateInfo *info) {
    const void *parts =
        find_link(info->pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT,
                  sizeof(VkGraphicsPipelineLibraryCreateInfoEXT));
    if (parts)
        return READ(VkGraphicsPipelineLibraryCreateInfoEXT, parts).flags;
    bool is_library = pipeline_flags(info->pNext, info->flags) & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    uint32_t linked = READ_LINK(VkPipelineLibraryCreateInfoKHR, info->pNext,
                                VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR)
                          .libraryCount;
    return is_library || linked ? 0 : UINT32_MAX;
}

static bool always_discards(const VkGraphicsPipelineCreateInfo *info) {
    VkPipelineDynamicStateCreateInfo dynamic =
        READ_OR_0(VkPipelineDynamicStateCreateInfo, info->pDynamicState);
    for (uint32_t i =
             elements_to_read(dynamic.pDynamicStates, dynamic.dynamicStateCount, sizeof(uint32_t));
         i-- > 0;) {
        if (READ(uint32_t, dynamic.pDynamicStates + i) ==
            VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE)
            return false;
    }
    return READ_OR_0(VkPipelineRasterizationStateCreateInfo, info->pRasterizationState)
        .rasterizerDiscardEnable;
}

static WireProgram graphics_program(Payload *payload, const char *from) {
    VkGraphicsPipelineCreateInfo info = READ(VkGraphicsPipelineCreateInfo, from);
    uint32_t parts = described_parts(&info);
    bool has_early = parts & VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
    bool has_fragment = parts & VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
    WireProgram program = {.discards = has_early && always_discards(&info)};
    uint32_t wanted = (has_early ? ~(uint32_t)VK_SHADER_STAGE_FRAGMENT_BIT : 0) |
                      (has_fragment && !program.discards ? VK_SHADER_STAGE_FRAGMENT_BIT : 0);
    if (has_shaders_that_use_sets(info.pNext, info.flags, BITS(info.layout)))
        program.stages = copy_stages(payload, info.pStages, info.stageCount, wanted);
    return program;
}

static WireProgram compute_program(Payload *payload, const char *from) {
    VkComputePipelineCreateInfo info = READ(VkComputePipelineCreateInfo, from);
    bool uses_sets = has_shaders_that_use_sets(info.pNext, info.flags, BITS(info.layout));
    return (WireProgram){.stages = copy_stages(payload, &info.stage, uses_sets, UINT32_MAX)};
}

static WireProgram staged_program(Payload *payload, const char *from, size_t layout_offset) {
    VkRayTracingPipelineCreateInfoNV info = {0};
    memcpy(&info, from, offsetof(VkRayTracingPipelineCreateInfoNV, groupCount));
    if (!has_shaders_that_use_sets(info.pNext, info.flags, READ(uint64_t, from + layout_offset)))
        return (WireProgram){0};
    return (WireProgram){.stages = copy_stages(payload, info.pStages, info.stageCount, UINT32_MAX)};
}

static WireProgram shader_program(Payload *payload, const char *from) {
    ShaderCreateInfo info = READ(ShaderCreateInfo, from);
    if (info.codeType != SHADER_CODE_TYPE_SPIRV || !info.setLayoutCount ||
        payload->size > LIMIT_RECORD_BYTES / 2)
        return (WireProgram){0};
    WireStage stage = {.stage = info.stage};
    stage.entry_point = payload_add_text(payload, info.pName, LIMIT_NAME_BYTES);
    stage.code = copy_code(payload, info.pCode, info.codeSize);
    return (WireProgram){.stages = payload_add(payload, &stage, 1, sizeof stage)};
}

static uint32_t reserve_programs(Call *call, WireCreation *to, const void *infos, size_t size) {
    uint32_t count = to->is_uncertain ? 0 : elements_to_read(infos, to->made.count, size);
    to->programs = payload_reserve(&call->record.payload, count, sizeof(WireProgram));
    return to->programs.count;
}

static void copy_programs(Call *call, WireCreation *to, const char *infos, size_t size,
                          WireProgram (*copy)(Payload *payload, const char *from)) {
    Payload *payload = &call->record.payload;
    for (uint32_t i = 0, count = reserve_programs(call, to, infos, size); i < count; i++) {
        WireProgram program = copy(payload, infos + i * size);
        payload_put(payload, to->programs, i, &program, sizeof program);
    }
}

void capture_graphics_pipelines(Call *call, WireCreation *to, const void *infos) {
    copy_programs(call, to, infos, sizeof(VkGraphicsPipelineCreateInfo), graphics_program);
}

void capture_compute_pipelines(Call *call, WireCreation *to, const void *infos) {
    copy_programs(call, to, infos, sizeof(VkComputePipelineCreateInfo), compute_program);
}

void capture_shaders(Call *call, WireCreation *to, const void *infos) {
    copy_programs(call, to, infos, sizeof(ShaderCreateInfo), shader_program);
}

void capture_staged_pipelines(Call *call, WireCreation *to, const void *infos, size_t info_size,
                              size_t layout_offset) {
    Payload *payload = &call->record.payload;
    for (uint32_t i = 0, count = reserve_programs(call, to, infos, info_size); i < count; i++) {
        WireProgram program =
            staged_program(payload, (const char *)infos + i * info_size, layout_offset);
        payload_put(payload, to->programs, i, &program, sizeof program);
    }
}
