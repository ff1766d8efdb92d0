// SPIR-V written out in words, so that the benchmark needs no shader compiler.
#include "shaders.h"

#include <string.h>

enum {
    GENERATOR_WORD = 2,
    MOST_WORDS = 256
};

// The first word of an instruction holds its length and its opcode.
#define OP(opcode, ...) (sizeof(uint32_t[]){0, __VA_ARGS__} / 4) << 16 | (opcode), __VA_ARGS__
#define BARE_OP(opcode) (1 << 16 | (opcode))

// Result ids.
enum {
    MAIN = 1,
    VOID,
    MAIN_TYPE,
    NUMBER,
    IMAGE,
    RESOURCE,
    RESOURCE_POINTER,
    ARRAY,
    ARRAY_POINTER,
    INDEX_TYPE,
    ZERO,
    VARIABLE,
    ENTRY,
    ELEMENT,
    LOADED,
    ID_BOUND
};

// clang-format off
#define HEADER \
    0x07230203, 0x00010500, 0, ID_BOUND, 0, /* magic, version, generator, bound, schema */ \
    OP(17, 1)                               /* Capability Shader */

#define ENTRY_POINT(model) \
    OP(14, 0, 1),                           /* MemoryModel Logical GLSL450 */ \
    OP(15, model, MAIN, 0x6e69616d, 0, VARIABLE) /* EntryPoint "main" */

#define UNIFORM_BUFFER \
    OP(71, RESOURCE, 2),                    /* Decorate Block */ \
    OP(72, RESOURCE, 0, 35, 0),             /* MemberDecorate Offset */ \
    OP(71, VARIABLE, 34, 0),                /* Decorate DescriptorSet */ \
    OP(71, VARIABLE, 33, 0),                /* Decorate Binding */ \
    OP(21, NUMBER, 32, 0),                  /* TypeInt, unsigned */ \
    OP(30, RESOURCE, NUMBER),               /* TypeStruct */ \
    OP(32, RESOURCE_POINTER, 2, RESOURCE),  /* TypePointer Uniform */ \
    OP(59, RESOURCE_POINTER, VARIABLE, 2)   /* Variable Uniform */

#define FRAGMENT_WITH_TEXTURE_TYPE \
    ENTRY_POINT(4),                         /* Fragment */ \
    OP(16, MAIN, 7),                        /* ExecutionMode OriginUpperLeft */ \
    OP(71, VARIABLE, 34, 1),                /* Decorate DescriptorSet */ \
    OP(71, VARIABLE, 33, 0),                /* Decorate Binding */ \
    OP(22, NUMBER, 32),                     /* TypeFloat */ \
    OP(25, IMAGE, NUMBER, 1, 0, 0, 0, 1, 0), /* TypeImage 2D, sampled */ \
    OP(27, RESOURCE, IMAGE),                /* TypeSampledImage */ \
    OP(32, RESOURCE_POINTER, 0, RESOURCE)   /* TypePointer UniformConstant */

#define MAIN_FUNCTION(...) \
    OP(19, VOID),                           /* TypeVoid */ \
    OP(33, MAIN_TYPE, VOID),                /* TypeFunction */ \
    OP(54, VOID, MAIN, 0, MAIN_TYPE),       /* Function */ \
    OP(248, ENTRY),                         /* Label */ \
    __VA_ARGS__, \
    BARE_OP(253),                           /* Return */ \
    BARE_OP(56)                             /* FunctionEnd */

#define LOAD(pointer) OP(61, RESOURCE, LOADED, pointer)

static const uint32_t compute[] = {
    HEADER,
    ENTRY_POINT(5),                         // GLCompute
    OP(16, MAIN, 17, 1, 1, 1),              // ExecutionMode LocalSize
    UNIFORM_BUFFER,
    MAIN_FUNCTION(LOAD(VARIABLE)),
};

static const uint32_t vertex[] = {
    HEADER,
    ENTRY_POINT(0),                         // Vertex
    UNIFORM_BUFFER,
    MAIN_FUNCTION(LOAD(VARIABLE)),
};

static const uint32_t fragment[] = {
    HEADER,
    FRAGMENT_WITH_TEXTURE_TYPE,
    OP(59, RESOURCE_POINTER, VARIABLE, 0),  // Variable UniformConstant
    MAIN_FUNCTION(LOAD(VARIABLE)),
};

static const uint32_t bindless_fragment[] = {
    HEADER,
    OP(17, 5302),                           // Capability RuntimeDescriptorArray
    FRAGMENT_WITH_TEXTURE_TYPE,
    OP(29, ARRAY, RESOURCE),                // TypeRuntimeArray
    OP(32, ARRAY_POINTER, 0, ARRAY),        // TypePointer UniformConstant
    OP(21, INDEX_TYPE, 32, 0),              // TypeInt, unsigned
    OP(43, INDEX_TYPE, ZERO, 0),            // Constant
    OP(59, ARRAY_POINTER, VARIABLE, 0),     // Variable UniformConstant
    MAIN_FUNCTION(
        OP(65, RESOURCE_POINTER, ELEMENT, VARIABLE, ZERO), // AccessChain
        LOAD(ELEMENT)),
};
// clang-format on

static const struct {
    VkShaderStageFlagBits stage;
    const uint32_t *code;
    size_t bytes;
} shaders[] = {
    [SHADER_COMPUTE] = {VK_SHADER_STAGE_COMPUTE_BIT, compute, sizeof compute},
    [SHADER_VERTEX] = {VK_SHADER_STAGE_VERTEX_BIT, vertex, sizeof vertex},
    [SHADER_FRAGMENT] = {VK_SHADER_STAGE_FRAGMENT_BIT, fragment, sizeof fragment},
    [SHADER_BINDLESS_FRAGMENT] = {VK_SHADER_STAGE_FRAGMENT_BIT, bindless_fragment,
                                  sizeof bindless_fragment},
};

uint32_t shader_variant;

VkPipelineShaderStageCreateInfo create_stage(const Context *context, Shader shader) {
    uint32_t code[MOST_WORDS];
    memcpy(code, shaders[shader].code, shaders[shader].bytes);
    code[GENERATOR_WORD] = shader_variant;
    VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = shaders[shader].bytes,
                                     .pCode = code};
    VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = shaders[shader].stage,
        .pName = "main"};
    check(vkCreateShaderModule(context->device, &info, NULL, &stage.module));
    return stage;
}
