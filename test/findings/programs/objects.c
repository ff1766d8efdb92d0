// Objects that die too early, or never. Usage: objects FUNCTION
// In each function, the finding must name the line that is marked "mend".
#include "app.h"

#include <stdlib.h>
#include <string.h>

// clang-format off
#define CREATE_BUFFER(buffer) \
    vkCreateBuffer(device, &(VkBufferCreateInfo){.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 256, \
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT}, NULL, &(buffer))
#define WRITE(set, buffer) \
    vkUpdateDescriptorSets(device, 1, &(VkWriteDescriptorSet){.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .dstSet = (set), .dstBinding = 2, \
        .descriptorCount = 1, .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .pBufferInfo = &(VkDescriptorBufferInfo){buffer, 0, VK_WHOLE_SIZE}}, 0, NULL)

// layout(binding = 2) buffer Particles { uint count; };
// void main() { count = 0; }
static const uint32_t simulation_code[] = {
    0x07230203, 0x10000, 0, 12, 0,
    0x20011, 1,                                 // OpCapability Shader
    0x3000e, 0, 1,                              // OpMemoryModel Logical GLSL450
    0x5000f, 5, 1, 0x6e69616d, 0,               // OpEntryPoint GLCompute %1 "main"
    0x60010, 1, 17, 1, 1, 1,                    // OpExecutionMode %1 LocalSize 1 1 1
    0x30047, 5, 3,                              // OpDecorate %5 BufferBlock
    0x50048, 5, 0, 35, 0,                       // OpMemberDecorate %5 0 Offset 0
    0x40047, 7, 34, 0,                          // OpDecorate %7 DescriptorSet 0
    0x40047, 7, 33, 2,                          // OpDecorate %7 Binding 2
    0x20013, 2,                                 // %2 = OpTypeVoid
    0x30021, 3, 2,                              // %3 = OpTypeFunction %2
    0x40015, 4, 32, 0,                          // %4 = OpTypeInt 32 0
    0x3001e, 5, 4,                              // %5 = OpTypeStruct %4
    0x40020, 6, 2, 5,                           // %6 = OpTypePointer Uniform %5
    0x4003b, 6, 7, 2,                           // %7 = OpVariable %6 Uniform
    0x40020, 8, 2, 4,                           // %8 = OpTypePointer Uniform %4
    0x4002b, 4, 9, 0,                           // %9 = OpConstant %4 0
    0x50036, 2, 1, 0, 3,                        // %1 = OpFunction %2 None %3
    0x200f8, 10,                                // %10 = OpLabel
    0x50041, 8, 11, 7, 9,                       // %11 = OpAccessChain %8 %7 %9
    0x3003e, 11, 9,                             // OpStore %11 %9
    0x100fd,                                    // OpReturn
    0x10038,                                    // OpFunctionEnd
};
// clang-format on

static VkPipelineLayout layout;
static VkPipeline pipeline;
static VkDescriptorSet set;

static VkBuffer new_data(const char *name) {
    VkBuffer buffer = VK_NULL_HANDLE;
    CREATE_BUFFER(buffer);
    set_name(VK_OBJECT_TYPE_BUFFER, buffer, name);
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, 4096, 0};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    vkAllocateMemory(device, &info, NULL, &memory);
    vkBindBufferMemory(device, buffer, memory, 0);
    return buffer;
}

static void create_set(VkDescriptorSetLayout bindings) {
    VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1};
    VkDescriptorPoolCreateInfo pool = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, 1, 1, &size};
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        VK_NULL_HANDLE, 1, &bindings};
    vkCreateDescriptorPool(device, &pool, NULL, &info.descriptorPool);
    vkAllocateDescriptorSets(device, &info, &set);
    set_name(VK_OBJECT_TYPE_DESCRIPTOR_SET, set, "frame 0");
}

static void create_simulation(void) {
    VkDescriptorSetLayoutBinding binding = {2, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1,
                                            VK_SHADER_STAGE_COMPUTE_BIT, NULL};
    VkDescriptorSetLayoutCreateInfo bindings_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, 1, &binding};
    VkDescriptorSetLayout bindings = VK_NULL_HANDLE;
    vkCreateDescriptorSetLayout(device, &bindings_info, NULL, &bindings);
    create_set(bindings);
    VkPipelineLayoutCreateInfo layout_info = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, 1, &bindings, 0, NULL};
    vkCreatePipelineLayout(device, &layout_info, NULL, &layout);
    VkShaderModuleCreateInfo code = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                     sizeof simulation_code, simulation_code};
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .pName = "main"},
        .layout = layout};
    vkCreateShaderModule(device, &code, NULL, &info.stage.module);
    vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    set_name(VK_OBJECT_TYPE_PIPELINE, pipeline, "simulation");
}

static VkCommandBuffer record_simulation(VkBuffer particles) {
    create_simulation();
    WRITE(set, particles);
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer simulate = new_buffer(pool, PRIMARY, "simulate");
    BEGIN(simulate, 0);
    vkCmdBindPipeline(simulate, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(simulate, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, NULL);
    vkCmdDispatch(simulate, 64, 1, 1); // use
    vkEndCommandBuffer(simulate);
    return simulate;
}

static void grow_particles(void) {
    VkBuffer particles = new_data("particles");
    VkCommandBuffer simulate = record_simulation(particles);
    VkFence done = new_fence("frame 0");
    SUBMIT(simulate, done);                   // submit
    vkDestroyBuffer(device, particles, NULL); // mend
}

static void rewrite_running_set(void) {
    VkCommandBuffer simulate = record_simulation(new_data("even particles"));
    VkBuffer odd = new_data("odd particles");
    VkFence done = new_fence("frame 0");
    SUBMIT(simulate, done);
    WRITE(set, odd); // mend
}

static void dispatch_after_destroy(void) {
    VkBuffer particles = new_data("particles");
    create_simulation();
    WRITE(set, particles);
    vkDestroyBuffer(device, particles, NULL); // mend
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer simulate = new_buffer(pool, PRIMARY, "simulate");
    BEGIN(simulate, 0);
    vkCmdBindPipeline(simulate, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(simulate, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, NULL);
    vkCmdDispatch(simulate, 64, 1, 1);
}

static void drop_staging_before_submit(void) {
    VkBuffer staging = new_data("staging");
    VkBuffer mesh = new_data("mesh");
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer upload = new_buffer(pool, PRIMARY, "upload");
    BEGIN(upload, 0);
    vkCmdCopyBuffer(upload, staging, mesh, 1, &(VkBufferCopy){.size = 256});
    vkEndCommandBuffer(upload);
    vkDestroyBuffer(device, staging, NULL); // mend
    SUBMIT(upload, VK_NULL_HANDLE);
}

static void fill_destroyed_buffer(void) {
    VkBuffer counters = new_data("counters");
    CREATE_POOL(pool, 0, 0);
    VkCommandBuffer frame = new_buffer(pool, PRIMARY, "frame");
    vkDestroyBuffer(device, counters, NULL); // mend
    BEGIN(frame, 0);
    vkCmdFillBuffer(frame, counters, 0, VK_WHOLE_SIZE, 0);
}

static void leak_buffers(void) {
    VkBuffer buffer = VK_NULL_HANDLE;
    for (int frame = 0; frame < 100; frame++)
        CREATE_BUFFER(buffer); // mend
    vkDestroyBuffer(device, buffer, NULL);
    vkDestroyDevice(device, NULL);
}

// Draws two findings, and so has no golden file.
static void leak_from_two_lines(void) {
    VkBuffer buffer = VK_NULL_HANDLE;
    for (int frame = 0; frame < 2; frame++) {
        CREATE_BUFFER(buffer); // first line
        CREATE_BUFFER(buffer); // second line
    }
    vkDestroyDevice(device, NULL);
}

#define MISTAKE(function)                                                                          \
    { #function, function }

static const struct {
    const char *name;
    void (*make)(void);
} mistakes[] = {
    MISTAKE(grow_particles),
    MISTAKE(rewrite_running_set),
    MISTAKE(dispatch_after_destroy),
    MISTAKE(drop_staging_before_submit),
    MISTAKE(fill_destroyed_buffer),
    MISTAKE(leak_buffers),
    {"leak_from_two_lines", leak_from_two_lines},
};

int main(int count, char **arguments) {
    if (count < 2)
        return EXIT_FAILURE;
    start_app();
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++)
        if (strcmp(mistakes[i].name, arguments[1]) == 0)
            mistakes[i].make();
    return EXIT_SUCCESS;
}
