// Fences and swapchains: what seeing each would prove.
#pragma once

#include "shadow/sync/progress.h"

enum {
    REMEMBERED_IMAGES = 16
};

typedef struct Present {
    Queue *queue; // NULL if there is none.
    uint64_t order;
} Present;

typedef struct Fence {
    Entry entry;
    CachedState cached;
    LastUse last_use;
    VectorClock proof;
    Present present;     // The one that signals it.
    uint64_t cleared_at; // The order of the call that last took a signal away from it.
} Fence;

typedef struct Swapchain {
    Entry entry;
    uint64_t last_present_id;
    struct PresentedImage {
        VectorClock proof;
        uint64_t present_id;
        Present present;
        uint64_t acquired_at; // An order.
    } images[REMEMBERED_IMAGES];
} Swapchain;

extern HandleMap fences, swapchains;

void present_see(Present present);
// `id` is 0 if the present has none.
void swapchain_present(uint32_t owner, uint64_t handle, uint32_t image, uint64_t id,
                       Present present, const VectorClock *awaited);
