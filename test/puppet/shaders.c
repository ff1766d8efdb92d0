// Assembles SPIR-V 1.0 whose entry points load from the chosen bindings, and do nothing else.
#include "puppet.h"
#include <string.h>

// clang-format off
enum {
    OP_MEMORY_MODEL = 14, OP_ENTRY_POINT = 15, OP_EXECUTION_MODE = 16, OP_CAPABILITY = 17,
    OP_TYPE_VOID = 19, OP_TYPE_INT = 21, OP_TYPE_FLOAT = 22, OP_TYPE_IMAGE = 25,
    OP_TYPE_SAMPLER = 26, OP_TYPE_SAMPLED_IMAGE = 27, OP_TYPE_ARRAY = 28,
    OP_TYPE_RUNTIME_ARRAY = 29, OP_TYPE_STRUCT = 30, OP_TYPE_POINTER = 32, OP_TYPE_FUNCTION = 33,
    OP_CONSTANT = 43, OP_FUNCTION = 54, OP_FUNCTION_END = 56, OP_FUNCTION_CALL = 57,
    OP_VARIABLE = 59, OP_LOAD = 61, OP_ACCESS_CHAIN = 65, OP_ARRAY_LENGTH = 68, OP_DECORATE = 71,
    OP_MEMBER_DECORATE = 72, OP_LABEL = 248, OP_RETURN = 253,

    MAGIC = 0x07230203, VERSION = 0x10000, LOGICAL = 0, GLSL450 = 1,
    CAPABILITY_SHADER = 1, CAPABILITY_SAMPLED_BUFFER = 46, CAPABILITY_IMAGE_BUFFER = 47,
    MODEL_VERTEX = 0, MODEL_FRAGMENT = 4, MODEL_COMPUTE = 5, ORIGIN_UPPER_LEFT = 7, LOCAL_SIZE = 17,
    BLOCK = 2, BUFFER_BLOCK = 3, ARRAY_STRIDE = 6, NON_WRITABLE = 24, BINDING = 33,
    DESCRIPTOR_SET = 34, OFFSET = 35,
    UNIFORM_CONSTANT = 0, UNIFORM = 2, DIM_2D = 1, DIM_BUFFER = 5, RGBA8 = 4,
};

// The ids that every module has.
enum {
    VOID = 1, FUNCTION, UINT, FLOAT, ZERO, UINTS, UINT_POINTER, UNIFORM_BLOCK, STORAGE_BLOCK, SAMPLER,
    SAMPLED, COMBINED, STORAGE_IMAGE, UNIFORM_TEXELS, STORAGE_TEXELS, MAIN, CALLEE, OTHER, FIRST_FREE
};
// clang-format on

enum {
    SECTION_WORDS = 4096
};

typedef struct Section {
    uint32_t count;
    uint32_t words[SECTION_WORDS];
} Section;

typedef struct Module {
    uint32_t next_id;
    Section head, decorations, types, code;
} Module;

static void append(Section *section, uint32_t count, const uint32_t *words) {
    if (section->count + count > SECTION_WORDS)
        fail("too long", "shader");
    memcpy(section->words + section->count, words, count * sizeof *words);
    section->count += count;
}

static void emit(Section *section, uint32_t count, uint32_t *words) {
    words[0] |= count << 16;
    append(section, count, words);
}

#define EMIT(section, ...)                                                                         \
    emit(section, COUNT_OF(((uint32_t[]){__VA_ARGS__})), (uint32_t[]){__VA_ARGS__})

static void declare_types(Module *module) {
    Section *types = &module->types;
    EMIT(types, OP_TYPE_VOID, VOID);
    EMIT(types, OP_TYPE_FUNCTION, FUNCTION, VOID);
    EMIT(types, OP_TYPE_INT, UINT, 32, 0);
    EMIT(types, OP_TYPE_FLOAT, FLOAT, 32);
    EMIT(types, OP_CONSTANT, UINT, ZERO, 0);
    EMIT(types, OP_TYPE_RUNTIME_ARRAY, UINTS, UINT);
    EMIT(types, OP_TYPE_POINTER, UINT_POINTER, UNIFORM, UINT);
    EMIT(types, OP_TYPE_STRUCT, UNIFORM_BLOCK, UINT);
    EMIT(types, OP_TYPE_STRUCT, STORAGE_BLOCK, UINT, UINTS);
    EMIT(types, OP_TYPE_SAMPLER, SAMPLER);
    EMIT(types, OP_TYPE_IMAGE, SAMPLED, FLOAT, DIM_2D, 0, 0, 0, 1, 0);
    EMIT(types, OP_TYPE_SAMPLED_IMAGE, COMBINED, SAMPLED);
    EMIT(types, OP_TYPE_IMAGE, STORAGE_IMAGE, FLOAT, DIM_2D, 0, 0, 0, 2, RGBA8);
    EMIT(types, OP_TYPE_IMAGE, UNIFORM_TEXELS, FLOAT, DIM_BUFFER, 0, 0, 0, 1, 0);
    EMIT(types, OP_TYPE_IMAGE, STORAGE_TEXELS, FLOAT, DIM_BUFFER, 0, 0, 0, 2, RGBA8);
    Section *decorations = &module->decorations;
    EMIT(decorations, OP_DECORATE, UINTS, ARRAY_STRIDE, 4);
    EMIT(decorations, OP_DECORATE, UNIFORM_BLOCK, BLOCK);
    EMIT(decorations, OP_MEMBER_DECORATE, UNIFORM_BLOCK, 0, OFFSET, 0);
    EMIT(decorations, OP_DECORATE, STORAGE_BLOCK, BUFFER_BLOCK);
    for (uint32_t member = 0; member < 2; member++) {
        EMIT(decorations, OP_MEMBER_DECORATE, STORAGE_BLOCK, member, OFFSET, 4 * member);
        EMIT(decorations, OP_MEMBER_DECORATE, STORAGE_BLOCK, member, NON_WRITABLE);
    }
}

typedef struct Variable {
    uint32_t id, element_type, element_pointer;
    bool is_block, is_array;
} Variable;

static Variable declare(Module *module, const char *item) {
    // In the order of VkDescriptorType.
    static const uint32_t element_types[] = {
        SAMPLER,        COMBINED,      SAMPLED,       STORAGE_IMAGE, UNIFORM_TEXELS,
        STORAGE_TEXELS, UNIFORM_BLOCK, STORAGE_BLOCK, UNIFORM_BLOCK, STORAGE_BLOCK};
    Binding binding = binding_of(item, 0);
    uint32_t type =
        binding.type < COUNT_OF(element_types) ? element_types[binding.type] : UNIFORM_BLOCK;
    Variable variable = {module->next_id, type, module->next_id + 1,
                         type == UNIFORM_BLOCK || type == STORAGE_BLOCK, binding.count > 1};
    module->next_id += 2;
    uint32_t class = variable.is_block ? UNIFORM : UNIFORM_CONSTANT;
    uint32_t whole = variable.element_pointer;
    EMIT(&module->types, OP_TYPE_POINTER, whole, class, type);
    if (variable.is_array) {
        uint32_t length = module->next_id++;
        uint32_t array = module->next_id++;
        whole = module->next_id++;
        EMIT(&module->types, OP_CONSTANT, UINT, length, binding.count);
        EMIT(&module->types, OP_TYPE_ARRAY, array, type, length);
        EMIT(&module->types, OP_TYPE_POINTER, whole, class, array);
    }
    EMIT(&module->types, OP_VARIABLE, whole, variable.id, class);
    EMIT(&module->decorations, OP_DECORATE, variable.id, DESCRIPTOR_SET, binding.set);
    EMIT(&module->decorations, OP_DECORATE, variable.id, BINDING, binding.number);
    if (type == STORAGE_IMAGE || type == STORAGE_TEXELS) // or graphics stages would need a feature
        EMIT(&module->decorations, OP_DECORATE, variable.id, NON_WRITABLE);
    return variable;
}

// Of an array, only the first element.
static void use(Module *module, Variable variable) {
    uint32_t element = variable.is_array ? module->next_id++ : variable.id;
    if (variable.is_array)
        EMIT(&module->code, OP_ACCESS_CHAIN, variable.element_pointer, element, variable.id, ZERO);
    uint32_t result = module->next_id++;
    if (!variable.is_block) {
        EMIT(&module->code, OP_LOAD, variable.element_type, result, element);
    } else if (flag("length")) {
        EMIT(&module->code, OP_ARRAY_LENGTH, UINT, result, element, 1);
    } else {
        uint32_t member = module->next_id++;
        EMIT(&module->code, OP_ACCESS_CHAIN, UINT_POINTER, member, element, ZERO);
        EMIT(&module->code, OP_LOAD, UINT, result, member);
    }
}

static void define_function(Module *module, uint32_t id, const char *key) {
    List items = split(text(key, NULL));
    uint32_t label = module->next_id++;
    EMIT(&module->code, OP_FUNCTION, VOID, id, 0, FUNCTION);
    EMIT(&module->code, OP_LABEL, label);
    for (uint32_t i = 0; i < items.count; i++)
        use(module, declare(module, items.items[i]));
    if (id == MAIN) {
        uint32_t result = module->next_id++;
        EMIT(&module->code, OP_FUNCTION_CALL, VOID, result, CALLEE);
    }
    EMIT(&module->code, OP_RETURN);
    EMIT(&module->code, OP_FUNCTION_END);
}

static void declare_entry_points(Section *head, uint32_t model) {
    EMIT(head, OP_CAPABILITY, CAPABILITY_SHADER);
    EMIT(head, OP_CAPABILITY, CAPABILITY_SAMPLED_BUFFER);
    EMIT(head, OP_CAPABILITY, CAPABILITY_IMAGE_BUFFER);
    EMIT(head, OP_MEMORY_MODEL, LOGICAL, GLSL450);
    static const union {
        char text[8];
        uint32_t words[2];
    } names[] = {{"main"}, {"other"}};
    static const uint32_t ids[] = {MAIN, OTHER};
    for (uint32_t i = 0; i < COUNT_OF(ids); i++)
        EMIT(head, OP_ENTRY_POINT, model, ids[i], names[i].words[0], names[i].words[1]);
    for (uint32_t i = 0; i < COUNT_OF(ids); i++) {
        if (model == MODEL_COMPUTE)
            EMIT(head, OP_EXECUTION_MODE, ids[i], LOCAL_SIZE, 1, 1, 1);
        if (model == MODEL_FRAGMENT)
            EMIT(head, OP_EXECUTION_MODE, ids[i], ORIGIN_UPPER_LEFT);
    }
}

static const Section *assemble(uint32_t model) {
    Module *module = scratch(sizeof *module);
    module->next_id = FIRST_FREE;
    declare_entry_points(&module->head, model);
    declare_types(module);
    List unused = split(text("declares", NULL));
    for (uint32_t i = 0; i < unused.count; i++)
        declare(module, unused.items[i]);
    define_function(module, MAIN, "uses");
    define_function(module, CALLEE, "callee");
    define_function(module, OTHER, "other");

    Section *whole = scratch(sizeof *whole);
    uint32_t header[] = {MAGIC, VERSION, 0, module->next_id, 0};
    append(whole, COUNT_OF(header), header);
    const Section *sections[] = {&module->head, &module->decorations, &module->types,
                                 &module->code};
    for (uint32_t i = 0; i < COUNT_OF(sections); i++)
        append(whole, sections[i]->count, sections[i]->words);
    return whole;
}

static VkResult create_shader(void) {
    const char *name = operand();
    VkShaderStageFlagBits stage = VK_SHADER_STAGE_COMPUTE_BIT;
    uint32_t model = MODEL_COMPUTE;
    if (flag("vertex")) {
        stage = VK_SHADER_STAGE_VERTEX_BIT;
        model = MODEL_VERTEX;
    } else if (flag("fragment")) {
        stage = VK_SHADER_STAGE_FRAGMENT_BIT;
        model = MODEL_FRAGMENT;
    }
    const Section *code = assemble(model);
    VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = number("size", code->count * sizeof(uint32_t)),
                                     .pCode = pointer("array", (void *)code->words)};
    VkResult result = create("vkCreateShaderModule", VK_OBJECT_TYPE_SHADER_MODULE, name, &info);
    object_named(name)->kind = stage;
    return result;
}

const Verb shader_verbs[] = {{"shader", create_shader}, {0}};
