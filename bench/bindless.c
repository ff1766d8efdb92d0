// Shows whether a draw costs more with a larger bindless set. Debian 12's lavapipe cannot run it.
#include "images.h"
#include "pipeline.h"
#include "workload.h"

// Few, so that a cost for each recording or submit would show too.
enum {
    DRAWS_PER_FRAME = 10
};

static VkPhysicalDeviceDescriptorIndexingFeatures features = {
    .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_INDEXING_FEATURES,
    .descriptorBindingSampledImageUpdateAfterBind = VK_TRUE,
    .descriptorBindingUpdateUnusedWhilePending = VK_TRUE,
    .descriptorBindingPartiallyBound = VK_TRUE,
    .runtimeDescriptorArray = VK_TRUE};

static Target target;
static Pipeline pipeline;
static BackedBuffer uniforms;
static Image texture;
static VkSampler sampler;
static VkDescriptorPool set_pools[SET_COUNT];
static VkDescriptorSet sets[SET_COUNT];
static VkCommandBuffer commands;
static uint32_t frames;

static void set_up(void) {
    SetShape shapes[SET_COUNT] = {one_uniform, {TEXTURE_DESCRIPTOR, size, VK_TRUE}};
    add_vertex_buffer(&context);
    target = create_target(&context);
    pipeline = create_graphics_pipeline(&context, target.pass, shapes[TEXTURE_SET]);
    uniforms = create_backed_buffer(&context, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    texture = create_texture(&context, pool);
    sampler = create_sampler(&context);
    for (int i = 0; i < SET_COUNT; i++) {
        set_pools[i] = create_set_pool(&context, shapes[i], 1);
        sets[i] = allocate_set(&context, set_pools[i], pipeline.set_layouts[i]);
    }
    write_uniform(&context, sets[UNIFORM_SET], uniforms.buffer);
    for (uint32_t i = 0; i < size; i++)
        write_texture(&context, sets[TEXTURE_SET], i, sampler, texture.view);
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &commands);
}

static void tear_down(void) {
    for (int i = 0; i < SET_COUNT; i++)
        vkDestroyDescriptorPool(context.device, set_pools[i], NULL);
    vkDestroySampler(context.device, sampler, NULL);
    destroy_image(&context, texture);
    destroy_backed_buffer(&context, uniforms);
    destroy_pipeline(&context, &pipeline);
    destroy_target(&context, target);
}

static void run_frame(void) {
    VkDeviceSize offset = 0;
    begin(commands, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    begin_pass(commands, &target, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline.handle);
    vkCmdBindVertexBuffers(commands, 0, 1, &context.vertices.buffer, &offset);
    for (int i = 0; i < DRAWS_PER_FRAME; i++) {
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline.layout, 0,
                                SET_COUNT, sets, 0, NULL);
        vkCmdDraw(commands, 0, 1, 0, 0);
    }
    vkCmdEndRenderPass(commands);
    check(vkEndCommandBuffer(commands));
    // A texture streams in after the set is bound, which voids whatever a layer has cached of it.
    write_texture(&context, sets[TEXTURE_SET], frames++ % size, sampler, texture.view);
    submit_and_wait(&context, 1, &commands);
    check(vkResetCommandPool(context.device, pool, 0));
}

// An iteration is a draw.
static void run(long count) {
    for (long drawn = 0; drawn < count; drawn += DRAWS_PER_FRAME)
        run_frame();
}

const Workload bindless_workload = {
    .features = &features, .set_up = set_up, .run = run, .tear_down = tear_down};
