// Allocates from several lines and depths, and then frees each buffer to the wrong pool.
#include "app.h"

static void allocate_deeper(VkCommandPool pool, VkCommandBuffer *buffer) {
    ALLOCATE(pool, buffer); // second
}

int main(void) {
    start_app();
    CREATE_POOL(pool, 0, 0);
    CREATE_POOL(other, 0, 0);
    VkCommandBuffer buffers[3];
    ALLOCATE(pool, &buffers[0]); // first
    allocate_deeper(pool, &buffers[1]);
    ALLOCATE(pool, &buffers[2]); // third
    vkFreeCommandBuffers(device, other, 3, buffers);
    return 0;
}
