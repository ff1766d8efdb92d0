// The render pass of the engine's frame: meshes, drawn with materials that last and with sets that
// are allocated and written anew in each frame.
#pragma once

#include "images.h"

enum {
    SCENE_SECONDARIES = 4
};

// What each frame in flight has of its own.
typedef struct SceneFrame {
    Target target;
    VkDescriptorPool set_pool;
    VkCommandBuffer secondaries[SCENE_SECONDARIES];
} SceneFrame;

void set_up_scene(void);
void tear_down_scene(void);

SceneFrame create_scene_frame(VkCommandPool commands);
void destroy_scene_frame(const SceneFrame *frame);

// The frame's earlier work must have finished. Its sets take the uniform buffers in turn.
void record_scene(const SceneFrame *frame, VkCommandBuffer primary, const BackedBuffer *uniforms,
                  size_t uniform_count);
// The same without secondaries, in `count` passes that each have one new set.
void record_passes(const SceneFrame *frame, VkCommandBuffer primary, size_t count,
                   VkBuffer uniforms);
