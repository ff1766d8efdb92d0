// Commands with plain arguments of each type. Usage: arguments [FRAMES]
// With FRAMES it records that many, each with three commands of one class.
#include "app.h"

#include <stdlib.h>

#define COMMAND(name) ((PFN_##name)vkGetDeviceProcAddr(device, #name))

static void record_each_type(VkCommandBuffer buffer) {
    vkCmdSetStencilReference(buffer, VK_STENCIL_FACE_BACK_BIT, UINT32_MAX);
    vkCmdSetDepthBias(buffer, -1.5F, 0.1F, 3);
    vkCmdSetBlendConstants(buffer, (float[]){0, 0.25F, -2, 1});
    COMMAND(vkCmdSetLineStippleEXT)(buffer, 2, 0xF0F0);
    COMMAND(vkCmdSetDepthTestEnableEXT)(buffer, VK_TRUE);
    vkCmdFillBuffer(buffer, VK_NULL_HANDLE, 1ULL << 40, VK_WHOLE_SIZE, 7);
    vkCmdDrawIndexed(buffer, 1, 2, 3, -4, 5); // draws
}

int main(int count, char **words) {
    start_app();
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "frame");
    VkFence fence = new_fence("done");
    for (long frames = count > 1 ? strtol(words[1], NULL, 10) : 0; frames > 0; frames--) {
        BEGIN(buffer, 0);
        vkCmdSetLineWidth(buffer, 1);
        vkCmdSetDepthBias(buffer, 0, 0, 0);
        vkCmdSetDepthBounds(buffer, 0, 1);
        vkEndCommandBuffer(buffer);
        SUBMIT(buffer, fence);
        WAIT(fence);
        vkResetFences(device, 1, &fence);
        vkQueueWaitIdle(queue);
        vkDeviceWaitIdle(device);
        VkSampler sampler = VK_NULL_HANDLE;
        vkCreateSampler(device,
                        &(VkSamplerCreateInfo){.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO},
                        NULL, &sampler);
        vkDestroySampler(device, sampler, NULL);
    }
    if (count == 1) {
        BEGIN(buffer, 0);
        record_each_type(buffer);
    }
    vkDestroyFence(device, fence, NULL);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}
