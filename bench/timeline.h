// A timeline semaphore that counts submissions.
#pragma once

#include "context.h"

typedef struct Timeline {
    VkSemaphore semaphore;
    uint64_t submitted;
} Timeline;

Timeline create_timeline(const Context *context);
// Returns the value that the semaphore reaches when the buffer has finished.
uint64_t submit_on_timeline(const Context *context, Timeline *timeline, VkCommandBuffer buffer);
void wait_on_timeline(const Context *context, const Timeline *timeline, uint64_t value);
