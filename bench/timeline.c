#include "timeline.h"

Timeline create_timeline(const Context *context) {
    VkSemaphoreTypeCreateInfo type = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                      .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, .pNext = &type};
    Timeline timeline = {0};
    check(vkCreateSemaphore(context->device, &info, NULL, &timeline.semaphore));
    return timeline;
}

uint64_t submit_on_timeline(const Context *context, Timeline *timeline, VkCommandBuffer buffer) {
    uint64_t value = ++timeline->submitted;
    VkTimelineSemaphoreSubmitInfo values = {.sType =
                                                VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
                                            .signalSemaphoreValueCount = 1,
                                            .pSignalSemaphoreValues = &value};
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                         .pNext = &values,
                         .commandBufferCount = 1,
                         .pCommandBuffers = &buffer,
                         .signalSemaphoreCount = 1,
                         .pSignalSemaphores = &timeline->semaphore};
    check(vkQueueSubmit(context->queue, 1, &info, VK_NULL_HANDLE));
    return value;
}

void wait_on_timeline(const Context *context, const Timeline *timeline, uint64_t value) {
    VkSemaphoreWaitInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
                                .semaphoreCount = 1,
                                .pSemaphores = &timeline->semaphore,
                                .pValues = &value};
    check(vkWaitSemaphores(context->device, &info, UINT64_MAX));
}
