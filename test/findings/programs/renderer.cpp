// C++ in a shared library, which reaches Vulkan through Vulkan-Hpp.
#include "app.h"

#include <vulkan/vulkan.hpp>

namespace engine {

struct Renderer {
    vk::CommandBuffer buffer;

    void record() const {
        buffer.begin(vk::CommandBufferBeginInfo{}); // begins
        buffer.end();
    }

    void submit() const {
        vk::Queue(queue).submit(vk::SubmitInfo{}.setCommandBuffers(buffer)); // submits
    }
};

} // namespace engine

extern "C" void render_twice(VkCommandBuffer buffer) {
    const engine::Renderer renderer{buffer};
    renderer.record();
    renderer.submit();
    renderer.record();
}
