// A mistake three calls deep, of which an optimising compiler inlines the innermost.
#include "app.h"

namespace engine {

volatile int frames;

struct Renderer {
    VkCommandBuffer buffer;

    void finish() const {
        vkEndCommandBuffer(buffer); // ends
        frames = frames + 1;
    }
};

__attribute__((noinline)) void draw(const Renderer &renderer) {
    renderer.finish(); // finishes
    frames = frames + 1;
}

} // namespace engine

int main() {
    start_app();
    VkCommandPoolCreateInfo info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr, 0, 0};
    VkCommandPool pool = VK_NULL_HANDLE;
    vkCreateCommandPool(device, &info, nullptr, &pool);
    engine::draw({new_buffer(pool, PRIMARY, "frame")}); // draws
    return 0;
}
