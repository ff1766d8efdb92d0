// Many recordings that share a set or a secondary.
// Usage: crowds CASE RECORDINGS BUFFERS SHADER, where the shader uses an array at binding 0.
#include "app.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t recording_count, buffer_count;
static VkCommandBuffer *recordings;
static VkBuffer *buffers;
static VkDescriptorSet set;
static VkPipelineLayout layout;
static VkPipeline pipeline;

static VkBuffer new_uniforms(void) {
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                               .size = 16,
                               .usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT};
    VkBuffer buffer = VK_NULL_HANDLE;
    vkCreateBuffer(device, &info, NULL, &buffer);
    return buffer;
}

static void write_element(uint32_t element) {
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = set,
                                  .dstArrayElement = element,
                                  .descriptorCount = 1,
                                  .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                  .pBufferInfo =
                                      &(VkDescriptorBufferInfo){buffers[element], 0, 16}};
    vkUpdateDescriptorSets(device, 1, &write, 0, NULL);
}

static VkDescriptorSetLayout make_set(void) {
    VkDescriptorSetLayoutBinding binding = {0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, buffer_count,
                                            VK_SHADER_STAGE_COMPUTE_BIT, NULL};
    VkDescriptorSetLayoutCreateInfo layout_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, 1, &binding};
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
    vkCreateDescriptorSetLayout(device, &layout_info, NULL, &set_layout);
    VkDescriptorPoolSize size = {binding.descriptorType, buffer_count};
    VkDescriptorPoolCreateInfo pool_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, 1, 1, &size};
    VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        VK_NULL_HANDLE, 1, &set_layout};
    vkCreateDescriptorPool(device, &pool_info, NULL, &info.descriptorPool);
    vkAllocateDescriptorSets(device, &info, &set);
    for (uint32_t i = 0; i < buffer_count; i++)
        write_element(i);
    return set_layout;
}

static void make_pipeline(const char *shader_path, VkDescriptorSetLayout set_layout) {
    static uint32_t code[1024];
    FILE *file = fopen(shader_path, "rb");
    if (!file)
        exit(EXIT_FAILURE);
    VkShaderModuleCreateInfo module = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                       fread(code, 1, sizeof code, file), code};
    (void)fclose(file);
    VkPipelineLayoutCreateInfo layout_info = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, 1, &set_layout, 0, NULL};
    vkCreatePipelineLayout(device, &layout_info, NULL, &layout);
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .pName = "main"},
        .layout = layout};
    vkCreateShaderModule(device, &module, NULL, &info.stage.module);
    vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
}

static void record_all_with_set(bool dispatches) {
    for (uint32_t i = 0; i < recording_count; i++) {
        BEGIN(recordings[i], 0);
        vkCmdBindPipeline(recordings[i], VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
        vkCmdBindDescriptorSets(recordings[i], VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set,
                                0, NULL);
        if (dispatches)
            vkCmdDispatch(recordings[i], 0, 1, 1);
        vkEndCommandBuffer(recordings[i]);
    }
}

static void destroy_buffers(void) {
    for (uint32_t i = 0; i < buffer_count; i++)
        vkDestroyBuffer(device, buffers[i], NULL);
}

// The case's name says whether the recordings dispatch, whether they are pending, and what is done.
static void share_set(const char *name) {
    record_all_with_set(!strstr(name, "unused"));
    for (uint32_t i = 0; strstr(name, "pending") && i < recording_count; i++)
        SUBMIT(recordings[i], VK_NULL_HANDLE);
    for (uint32_t i = 0; strstr(name, "rewrite") && i < buffer_count; i++)
        write_element(i);
    if (strstr(name, "destroy"))
        destroy_buffers();
}

static void share_secondary(VkCommandPool pool, const char *name) {
    VkCommandBuffer secondary = new_buffer(pool, SECONDARY, "shared");
    BEGIN(secondary, strstr(name, "pass") ? 0 : VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    for (uint32_t i = 0; i < buffer_count; i++)
        vkCmdBindVertexBuffers(secondary, 0, 1, &buffers[i], &(VkDeviceSize){0});
    vkEndCommandBuffer(secondary);
    for (uint32_t i = 0; i < recording_count; i++) {
        if (strstr(name, "rerecord"))
            RECORD(secondary, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
        BEGIN(recordings[i], 0);
        vkCmdExecuteCommands(recordings[i], 1, &secondary);
        vkEndCommandBuffer(recordings[i]);
    }
    destroy_buffers();
}

// Each frame destroys a buffer that the secondary's set has and does not use, and submits.
static void share_secondary_with_set(VkCommandPool pool) {
    VkCommandBuffer secondary = new_buffer(pool, SECONDARY, "shared");
    BEGIN(secondary, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    vkCmdBindDescriptorSets(secondary, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, NULL);
    vkEndCommandBuffer(secondary);
    for (uint32_t i = 0; i < recording_count; i++) {
        BEGIN(recordings[i], 0);
        vkCmdExecuteCommands(recordings[i], 1, &secondary);
        vkEndCommandBuffer(recordings[i]);
    }
    for (uint32_t i = 0; recording_count && i < buffer_count; i++) {
        vkDestroyBuffer(device, buffers[i], NULL);
        SUBMIT(recordings[i % recording_count], VK_NULL_HANDLE);
        vkQueueWaitIdle(queue);
    }
}

int main(int count, char **arguments) {
    if (count != 5)
        return EXIT_FAILURE;
    recording_count = (uint32_t)strtoul(arguments[2], NULL, 10);
    buffer_count = (uint32_t)strtoul(arguments[3], NULL, 10);
    recordings = calloc(recording_count, sizeof(VkCommandBuffer));
    buffers = calloc(buffer_count, sizeof(VkBuffer));
    start_app();
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool,
                                        PRIMARY, recording_count};
    vkAllocateCommandBuffers(device, &info, recordings);
    for (uint32_t i = 0; i < buffer_count; i++)
        buffers[i] = new_uniforms();
    if (strstr(arguments[1], "secondary"))
        share_secondary(pool, arguments[1]);
    else {
        make_pipeline(arguments[4], make_set());
        if (strstr(arguments[1], "frames"))
            share_secondary_with_set(pool);
        else
            share_set(arguments[1]);
    }
    // One buffer has been spoilt, if any has, by the very first change.
    vkDeviceWaitIdle(device);
    SUBMIT(recordings[0], VK_NULL_HANDLE);
    return EXIT_SUCCESS;
}
