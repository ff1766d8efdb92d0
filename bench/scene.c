#include "scene.h"

#include "pipeline.h"
#include "workload.h"

enum {
    MESHES = 64,
    MATERIALS = 32,
    DRAWS = 50,
    DRAWS_PER_UNIFORM_SET = 5,
    UNIFORM_SETS = SCENE_SECONDARIES * DRAWS / DRAWS_PER_UNIFORM_SET
};

// Only its render pass is used, which is compatible with those of the frames.
static Target model_target;
static Pipeline pipeline;
static VkSampler sampler;
static VkDescriptorPool material_pool;
static Image textures[MATERIALS];
static VkDescriptorSet materials[MATERIALS];
static BackedBuffer meshes[MESHES];

void set_up_scene(void) {
    model_target = create_target(&context);
    pipeline = create_graphics_pipeline(&context, model_target.pass, one_texture);
    sampler = create_sampler(&context);
    material_pool = create_set_pool(&context, one_texture, MATERIALS);
    for (int i = 0; i < MATERIALS; i++) {
        textures[i] = create_texture(&context, pool);
        materials[i] = allocate_set(&context, material_pool, pipeline.set_layouts[TEXTURE_SET]);
        write_texture(&context, materials[i], 0, sampler, textures[i].view);
    }
    for (int i = 0; i < MESHES; i++)
        meshes[i] = create_backed_buffer(&context, MESH_USAGE);
}

void tear_down_scene(void) {
    for (int i = 0; i < MESHES; i++)
        destroy_backed_buffer(&context, meshes[i]);
    for (int i = 0; i < MATERIALS; i++)
        destroy_image(&context, textures[i]);
    vkDestroyDescriptorPool(context.device, material_pool, NULL);
    vkDestroySampler(context.device, sampler, NULL);
    destroy_pipeline(&context, &pipeline);
    destroy_target(&context, model_target);
}

SceneFrame create_scene_frame(VkCommandPool commands) {
    SceneFrame frame = {.target = create_target(&context),
                        .set_pool = create_set_pool(&context, one_uniform, UNIFORM_SETS)};
    allocate(&context, commands, VK_COMMAND_BUFFER_LEVEL_SECONDARY, SCENE_SECONDARIES,
             frame.secondaries);
    return frame;
}

void destroy_scene_frame(const SceneFrame *frame) {
    vkDestroyDescriptorPool(context.device, frame->set_pool, NULL);
    destroy_target(&context, frame->target);
}

static void bind_set(VkCommandBuffer commands, uint32_t number, VkDescriptorSet set) {
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline.layout, number, 1,
                            &set, 0, NULL);
}

static void bind_new_set(const SceneFrame *frame, VkCommandBuffer commands, VkBuffer uniforms) {
    VkDescriptorSet set =
        allocate_set(&context, frame->set_pool, pipeline.set_layouts[UNIFORM_SET]);
    write_uniform(&context, set, uniforms);
    bind_set(commands, UNIFORM_SET, set);
}

static void draw(VkCommandBuffer commands, size_t object) {
    VkBuffer mesh = meshes[object % MESHES].buffer;
    VkDeviceSize offset = 0;
    bind_set(commands, TEXTURE_SET, materials[object % MATERIALS]);
    vkCmdBindVertexBuffers(commands, 0, 1, &mesh, &offset);
    vkCmdBindIndexBuffer(commands, mesh, 0, VK_INDEX_TYPE_UINT16);
    // No indices, for the reason that the dispatches have no workgroups.
    vkCmdDrawIndexed(commands, 0, 1, 0, 0, 0);
}

void record_scene(const SceneFrame *frame, VkCommandBuffer primary, const BackedBuffer *uniforms,
                  size_t uniform_count) {
    check(vkResetDescriptorPool(context.device, frame->set_pool, 0));
    size_t sets = 0;
    for (size_t i = 0; i < SCENE_SECONDARIES; i++) {
        VkCommandBuffer secondary = frame->secondaries[i];
        begin_in_pass(secondary, &frame->target);
        vkCmdBindPipeline(secondary, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline.handle);
        for (size_t j = 0; j < DRAWS; j++) {
            if (j % DRAWS_PER_UNIFORM_SET == 0)
                bind_new_set(frame, secondary, uniforms[sets++ % uniform_count].buffer);
            draw(secondary, i * DRAWS + j);
        }
        check(vkEndCommandBuffer(secondary));
    }
    begin_pass(primary, &frame->target, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
    vkCmdExecuteCommands(primary, SCENE_SECONDARIES, frame->secondaries);
    vkCmdEndRenderPass(primary);
}

void record_passes(const SceneFrame *frame, VkCommandBuffer primary, size_t count,
                   VkBuffer uniforms) {
    check(vkResetDescriptorPool(context.device, frame->set_pool, 0));
    for (size_t i = 0; i < count; i++) {
        begin_pass(primary, &frame->target, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdBindPipeline(primary, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline.handle);
        bind_new_set(frame, primary, uniforms);
        for (size_t j = 0; j < DRAWS; j++)
            draw(primary, i * DRAWS + j);
        vkCmdEndRenderPass(primary);
    }
}
