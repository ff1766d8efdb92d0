// Calls that are very many, or very large.
#include "../../driver/newer_vulkan.h"
#include "actor.h"

#include <pthread.h>
#include <string.h>

enum {
    THREAD_COUNT = 8,
    FULL_POOLS = 200,
    ROUNDS_PER_MISTAKE = 1000
};

// Five lifecycle calls a round. Only here are pools transient, so a rule can single them out.
static void *run_rounds(void *count) {
    VkCommandPool pool = create_pool(VK_COMMAND_POOL_CREATE_TRANSIENT_BIT);
    for (uint32_t round = 1; round <= *(const uint32_t *)count; round++) {
        VkCommandBuffer buffer = NULL;
        allocate(pool, 1, &buffer);
        record(buffer, 0);
        if (round % ROUNDS_PER_MISTAKE == 0)
            vkEndCommandBuffer(buffer);
        vkResetCommandPool(device, pool, 0);
        vkFreeCommandBuffers(device, pool, 1, &buffer);
    }
    vkDestroyCommandPool(device, pool, NULL);
    return NULL;
}

static pthread_t threads[THREAD_COUNT];

static void start_threads(uint32_t count) {
    static uint32_t rounds;
    rounds = count;
    for (int i = 0; i < THREAD_COUNT; i++)
        REQUIRE(pthread_create(&threads[i], NULL, run_rounds, &rounds) == 0);
}

static void join_threads(uint32_t count) {
    (void)count;
    for (int i = 0; i < THREAD_COUNT; i++)
        pthread_join(threads[i], NULL);
}

static void submit(VkSubmitInfo info) {
    info.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO;
    REQUIRE(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE) == VK_SUCCESS);
}

static const VkCommandBuffer *reusable_buffer(void) {
    static VkCommandBuffer buffer;
    if (!buffer) {
        allocate(create_pool(0), 1, &buffer);
        record(buffer, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    }
    return &buffer;
}

static void submit_unawaited(uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        submit((VkSubmitInfo){.commandBufferCount = 1, .pCommandBuffers = reusable_buffer()});
}

static VkSemaphore create_semaphore(VkSemaphoreType type) {
    VkSemaphoreTypeCreateInfo type_info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                           .semaphoreType = type};
    VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
                                  .pNext = &type_info};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    REQUIRE(vkCreateSemaphore(device, &info, NULL, &semaphore) == VK_SUCCESS);
    return semaphore;
}

// Each submission waits for the one before, on a timeline and on a binary semaphore.
static void submit_chained(uint32_t count) {
    static VkSemaphore semaphores[2];
    static uint64_t value;
    if (!value) {
        semaphores[0] = create_semaphore(VK_SEMAPHORE_TYPE_TIMELINE);
        semaphores[1] = create_semaphore(VK_SEMAPHORE_TYPE_BINARY);
    }
    const VkPipelineStageFlags stages[] = {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                           VK_PIPELINE_STAGE_ALL_COMMANDS_BIT};
    for (uint32_t i = 0; i < count; i++, value++) {
        VkTimelineSemaphoreSubmitInfo values = {
            .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
            .waitSemaphoreValueCount = value ? 2 : 0,
            .pWaitSemaphoreValues = (uint64_t[]){value, 0},
            .signalSemaphoreValueCount = 2,
            .pSignalSemaphoreValues = (uint64_t[]){value + 1, 0}};
        submit((VkSubmitInfo){.pNext = &values,
                              .waitSemaphoreCount = values.waitSemaphoreValueCount,
                              .pWaitSemaphores = semaphores,
                              .pWaitDstStageMask = stages,
                              .commandBufferCount = 1,
                              .pCommandBuffers = reusable_buffer(),
                              .signalSemaphoreCount = 2,
                              .pSignalSemaphores = semaphores});
    }
}

static void use_buffers_at_once(uint32_t count, bool waits) {
    VkCommandPool pool = create_pool(0);
    VkCommandBuffer *buffers = calloc(count, sizeof(VkCommandBuffer));
    allocate(pool, count, buffers);
    for (uint32_t i = 0; i < count; i++)
        record(buffers[i], 0);
    submit((VkSubmitInfo){.commandBufferCount = count, .pCommandBuffers = buffers});
    if (waits)
        vkQueueWaitIdle(queue);
    vkFreeCommandBuffers(device, pool, count, buffers);
    vkQueueWaitIdle(queue);
    vkDestroyCommandPool(device, pool, NULL);
    free(buffers);
}

static void use_buffers(uint32_t count) {
    use_buffers_at_once(count, true);
}

static void free_pending_buffers(uint32_t count) {
    use_buffers_at_once(count, false);
}

// The destroys are the last records, and so few bytes that the checker gets them in one batch.
static void destroy_full_pools(uint32_t count) {
    VkCommandPool pools[FULL_POOLS];
    VkCommandBuffer *buffers = calloc(count / FULL_POOLS, sizeof(VkCommandBuffer));
    for (int i = 0; i < FULL_POOLS; i++) {
        pools[i] = create_pool(0);
        allocate(pools[i], count / FULL_POOLS, buffers);
    }
    for (int i = 0; i < FULL_POOLS; i++)
        vkDestroyCommandPool(device, pools[i], NULL);
    free(buffers);
}

// Then waits for the checker, with a call that the precomputed cache lacks.
static void destroy_full_pool(uint32_t count) {
    VkCommandPool other = create_pool(0);
    VkCommandPool pool = create_pool(0);
    VkCommandBuffer *buffers = calloc(count, sizeof(VkCommandBuffer));
    allocate(pool, count, buffers);
    vkDestroyCommandPool(device, pool, NULL);
    vkTrimCommandPool(device, other, 0);
    free(buffers);
}

static void free_null_buffers(uint32_t count) {
    VkCommandPool pool = create_pool(0);
    VkCommandBuffer *buffers = calloc(count, sizeof(VkCommandBuffer));
    vkFreeCommandBuffers(device, pool, count, buffers);
    vkDestroyCommandPool(device, pool, NULL);
    free(buffers);
}

static void submit_empty_batches(uint32_t count) {
    VkSubmitInfo *batches = calloc(count, sizeof *batches);
    for (uint32_t i = 0; i < count; i++)
        batches[i].sType = VK_STRUCTURE_TYPE_SUBMIT_INFO;
    REQUIRE(vkQueueSubmit(queue, count, batches, VK_NULL_HANDLE) == VK_SUCCESS);
    free(batches);
}

static void create_pool_with(const void *chain) {
    VkCommandPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .pNext = chain};
    VkCommandPool pool = VK_NULL_HANDLE;
    REQUIRE(vkCreateCommandPool(device, &info, NULL, &pool) == VK_SUCCESS);
    vkDestroyCommandPool(device, pool, NULL);
}

static void create_pool_with_chain(uint32_t count) {
    VkBaseInStructure *links = calloc(count, sizeof *links);
    for (uint32_t i = 0; i < count; i++)
        links[i] = (VkBaseInStructure){VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                       i + 1 < count ? &links[i + 1] : NULL};
    create_pool_with(links);
    free(links);
}

static void create_pool_with_engines(uint32_t count) {
    ProcessingEngine *engines = calloc(count, sizeof *engines);
    ProcessingEngineCreateInfo list = {.sType =
                                           (VkStructureType)STYPE_PROCESSING_ENGINE_CREATE_INFO,
                                       .processingEngineCount = count,
                                       .pProcessingEngines = engines};
    create_pool_with(&list);
    free(engines);
}

// Leaves the pool alive, so that closing the device draws a finding that names it.
static void leak_pool_with_long_name(uint32_t length) {
    char *name = calloc(length + 1, 1);
    memset(name, 'n', length);
    VkDebugUtilsObjectNameInfoEXT info = {.sType =
                                              VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                          .objectType = VK_OBJECT_TYPE_COMMAND_POOL,
                                          .objectHandle = (uint64_t)create_pool(0),
                                          .pObjectName = name};
    ((PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(
        instance, "vkSetDebugUtilsObjectNameEXT"))(device, &info);
    free(name);
}

static void nest_labels(uint32_t count) {
    PFN_vkQueueBeginDebugUtilsLabelEXT begin =
        (PFN_vkQueueBeginDebugUtilsLabelEXT)vkGetInstanceProcAddr(instance,
                                                                  "vkQueueBeginDebugUtilsLabelEXT");
    VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                  .pLabelName = "never ended"};
    for (uint32_t i = 0; i < count; i++)
        begin(queue, &label);
}

const Step load_steps[] = {
    {"threads", start_threads},
    {"join", join_threads},
    {"submits", submit_unawaited},
    {"chained-submits", submit_chained},
    {"buffers", use_buffers},
    {"free-pending", free_pending_buffers},
    {"full-pools", destroy_full_pools},
    {"full-pool", destroy_full_pool},
    {"free-nulls", free_null_buffers},
    {"batches", submit_empty_batches},
    {"chain", create_pool_with_chain},
    {"engines", create_pool_with_engines},
    {"name", leak_pool_with_long_name},
    {"labels", nest_labels},
    {0},
};
