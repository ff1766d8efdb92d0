#include "shadow/sync/signals.h"

HandleMap fences = {.entry_size = sizeof(Fence)};
HandleMap swapchains = {.entry_size = sizeof(Swapchain)};

void present_see(Present present) {
    if (present.queue && present.queue->presents_seen < present.order)
        present.queue->presents_seen = present.order;
}

void swapchain_present(uint32_t owner, uint64_t handle, uint32_t image, uint64_t id,
                       Present present, const VectorClock *awaited) {
    Swapchain *swapchain = map_peek(&swapchains, owner, handle);
    if (!swapchain)
        swapchain = remember_object(&swapchains, owner, handle);
    if (!swapchain)
        return;
    bool is_new_id = id > swapchain->last_present_id;
    if (is_new_id)
        swapchain->last_present_id = id;
    if (image < REMEMBERED_IMAGES)
        swapchain->images[image] = (struct PresentedImage){*awaited, is_new_id ? id : 0, present,
                                                           swapchain->images[image].acquired_at};
}
