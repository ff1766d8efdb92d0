// Submission, sparse binding and presentation.
#include "puppet.h"

enum {
    MAX_BATCHES = 8
};

static const void *timeline_values(Semaphores waits, Semaphores signals) {
    if (!waits.has_values && !signals.has_values)
        return chain("chain");
    VkTimelineSemaphoreSubmitInfo *info = scratch(sizeof *info);
    *info = (VkTimelineSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
                                            chain("chain"),
                                            number32("waitValues", waits.count),
                                            pointer("values", waits.values),
                                            number32("signalValues", signals.count),
                                            pointer("values", signals.values)};
    return info;
}

static VkSubmitInfo batch(void) {
    List names = split(operand());
    Semaphores waits = semaphores(text("wait", NULL));
    Semaphores signals = semaphores(text("signal", NULL));
    VkPipelineStageFlags *stages = scratch(waits.count * sizeof *stages);
    for (uint32_t i = 0; i < waits.count; i++)
        stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const void *next = timeline_values(waits, signals);
    if (text("protected", NULL)) {
        VkProtectedSubmitInfo *info = scratch(sizeof *info);
        *info = (VkProtectedSubmitInfo){VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO, next,
                                        number32("protected", 0)};
        next = info;
    }
    return (VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO,
                          next,
                          waits.count,
                          pointer("waits", (void *)waits.handles),
                          stages,
                          number32("count", names.count),
                          pointer("array", (void *)handles_of(names)),
                          signals.count,
                          pointer("signals", (void *)signals.handles)};
}

static VkSemaphoreSubmitInfo *semaphore_infos(Semaphores list, VkPipelineStageFlags2 stages) {
    VkSemaphoreSubmitInfo *infos = scratch(list.count * sizeof *infos);
    for (uint32_t i = 0; i < list.count; i++)
        infos[i] = (VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                           NULL,
                                           list.handles[i],
                                           list.values[i],
                                           stages,
                                           0};
    return infos;
}

static VkSubmitInfo2 batch2(void) {
    List names = split(operand());
    Semaphores waits = semaphores(text("wait", NULL));
    Semaphores signals = semaphores(text("signal", NULL));
    VkCommandBufferSubmitInfo *buffers = scratch(names.count * sizeof *buffers);
    for (uint32_t i = 0; i < names.count; i++)
        buffers[i] = (VkCommandBufferSubmitInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL,
                                                 object_named(names.items[i])->handle, 0};
    VkPipelineStageFlags2 all = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
    return (VkSubmitInfo2){VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                           chain("chain"),
                           number("protected", 0) ? VK_SUBMIT_PROTECTED_BIT : 0,
                           waits.count,
                           pointer("waits", semaphore_infos(waits, all)),
                           number32("count", names.count),
                           pointer("array", buffers),
                           signals.count,
                           pointer("signals", semaphore_infos(signals, number("stages", all)))};
}

// What concerns the whole call is written in its last batch.
static VkResult submit(void) {
    Object *queue = object_named(operand());
    VkSubmitInfo batches[MAX_BATCHES];
    uint32_t count = 0;
    do
        batches[count++] = batch();
    while (count < MAX_BATCHES && next_batch());
    return ON_DEVICE(queue->parent, vkQueueSubmit)(queue->handle, number32("batches", count),
                                                   pointer("info", batches), handle_at("fence"));
}

static VkResult submit2(void) {
    Object *queue = object_named(operand());
    VkSubmitInfo2 batches[MAX_BATCHES];
    uint32_t count = 0;
    do
        batches[count++] = batch2();
    while (count < MAX_BATCHES && next_batch());
    return ON_DEVICE(queue->parent, vkQueueSubmit2)(queue->handle, number32("batches", count),
                                                    pointer("info", batches), handle_at("fence"));
}

static VkResult bind_sparse(void) {
    Object *queue = object_named(operand());
    Semaphores waits = semaphores(text("wait", NULL));
    Semaphores signals = semaphores(text("signal", NULL));
    VkBindSparseInfo info = {.sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO,
                             .pNext = timeline_values(waits, signals),
                             .waitSemaphoreCount = waits.count,
                             .pWaitSemaphores = pointer("waits", (void *)waits.handles),
                             .signalSemaphoreCount = signals.count,
                             .pSignalSemaphores = pointer("signals", (void *)signals.handles)};
    return ON_DEVICE(queue->parent, vkQueueBindSparse)(queue->handle, 1, pointer("info", &info),
                                                       handle_at("fence"));
}

static VkResult create_swapchain(void) {
    Object *device = device_of(NULL);
    Object *instance = device->parent;
    VkHeadlessSurfaceCreateInfoEXT surface = {
        .sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    VkSwapchainCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                     .minImageCount = 3,
                                     .presentMode = number32("mode", VK_PRESENT_MODE_FIFO_KHR),
                                     .oldSwapchain = handle_at("old")};
    ON_INSTANCE(instance, vkCreateHeadlessSurfaceEXT)
    (instance->handle, &surface, NULL, &info.surface);
    object_add("surface", VK_OBJECT_TYPE_SURFACE_KHR, info.surface, instance);
    VkSwapchainKHR swapchain = NULL;
    VkResult result = ON_DEVICE(device, vkCreateSwapchainKHR)(device->handle, &info, NULL,
                                                              pointer("out", (void *)&swapchain));
    object_add(operand(), VK_OBJECT_TYPE_SWAPCHAIN_KHR, swapchain, device);
    return result;
}

static VkResult acquire(void) {
    Object *swapchain = object_named(operand());
    Object *device = swapchain->parent;
    VkAcquireNextImageInfoKHR info = {VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR,
                                      NULL,
                                      swapchain->handle,
                                      UINT64_MAX,
                                      handle_at("signal"),
                                      handle_at("fence"),
                                      1};
    uint32_t index = 0;
    if (flag("v2"))
        return ON_DEVICE(device, vkAcquireNextImage2KHR)(device->handle, pointer("info", &info),
                                                         pointer("out", &index));
    return ON_DEVICE(device, vkAcquireNextImageKHR)(device->handle, info.swapchain, info.timeout,
                                                    info.semaphore, info.fence,
                                                    pointer("out", &index));
}

static VkResult present(void) {
    Object *queue = object_named(operand());
    VkSwapchainKHR swapchain = object_named(operand())->handle;
    Semaphores waits = semaphores(text("wait", NULL));
    uint32_t image = number32("image", 0);
    uint64_t id = number("id", 0);
    VkFence fence = handle_at("fence");
    VkSwapchainPresentFenceInfoEXT fences = {VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT,
                                             (void *)chain("chain"), 1,
                                             pointer("fences", (void *)&fence)};
    VkPresentIdKHR ids = {flag("v2") ? STYPE_PRESENT_ID_2 : VK_STRUCTURE_TYPE_PRESENT_ID_KHR,
                          fence ? &fences : fences.pNext, 1, pointer("values", &id)};
    VkPresentInfoKHR info = {VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                             id ? &ids : ids.pNext,
                             waits.count,
                             pointer("waits", (void *)waits.handles),
                             1,
                             pointer("array", (void *)&swapchain),
                             pointer("indices", &image),
                             NULL};
    return ON_DEVICE(queue->parent, vkQueuePresentKHR)(queue->handle, pointer("info", &info));
}

static VkResult wait_for_present(void) {
    Object *swapchain = object_named(operand());
    Object *device = swapchain->parent;
    PresentWait2Info info = {
        .sType = (VkStructureType)1000480002, .presentId = number("id", 0), .timeout = UINT64_MAX};
    if (flag("v2"))
        return ((WaitForPresent2)device_function(device, "vkWaitForPresent2KHR"))(
            device->handle, swapchain->handle, pointer("info", &info));
    return ON_DEVICE(device, vkWaitForPresentKHR)(device->handle, swapchain->handle, info.presentId,
                                                  info.timeout);
}

// VkLatencySleepInfoNV, which the oldest supported headers lack.
typedef struct LatencySleepInfo {
    VkStructureType sType;
    const void *pNext;
    VkSemaphore signalSemaphore;
    uint64_t value;
} LatencySleepInfo;

typedef VkResult (*LatencySleep)(VkDevice, VkSwapchainKHR, const LatencySleepInfo *);

static VkResult latency_sleep(void) {
    Object *swapchain = object_named(operand());
    Object *device = swapchain->parent;
    Semaphores signal = semaphores(operand());
    LatencySleepInfo info = {(VkStructureType)1000505001, NULL, signal.handles[0],
                             signal.values[0]};
    return ((LatencySleep)device_function(device, "vkLatencySleepNV"))(
        device->handle, swapchain->handle, pointer("info", &info));
}

const Verb queue_verbs[] = {
    {"submit", submit},
    {"submit2", submit2},
    {"bind-sparse", bind_sparse},
    {"swapchain", create_swapchain},
    {"acquire", acquire},
    {"present", present},
    {"wait-present", wait_for_present},
    {"latency-sleep", latency_sleep},
    {0},
};
