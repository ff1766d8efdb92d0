// A layer that counts calls, to show what a program that is not ours has really done. When it is
// unloaded it appends a line "command count" for each to the file that VKPOOL_TEST_COUNTS names.
#include "passthrough.h"
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Counter {
    const char *name;
    PFN_vkVoidFunction own;
    // All devices are on one driver, so they share it.
    PFN_vkVoidFunction next;
    atomic_ulong calls;
    struct Counter *earlier;
} Counter;

static Counter *counters;

#define COUNT(command, parameters, ...)                                                            \
    static Counter command##_counter;                                                              \
    static void count_##command parameters {                                                       \
        command##_counter.calls++;                                                                 \
        ((PFN_##command)command##_counter.next)(__VA_ARGS__);                                      \
    }                                                                                              \
    __attribute__((constructor)) static void list_##command(void) {                                \
        command##_counter = (Counter){                                                             \
            .name = #command, .own = (PFN_vkVoidFunction)count_##command, .earlier = counters};    \
        counters = &command##_counter;                                                             \
    }

COUNT(vkUpdateDescriptorSets,
      (VkDevice device, uint32_t write_count, const VkWriteDescriptorSet *writes,
       uint32_t copy_count, const VkCopyDescriptorSet *copies),
      device, write_count, writes, copy_count, copies)
COUNT(vkUpdateDescriptorSetWithTemplate,
      (VkDevice device, VkDescriptorSet set, VkDescriptorUpdateTemplate entries, const void *data),
      device, set, entries, data)
COUNT(vkCmdBindDescriptorSets,
      (VkCommandBuffer buffer, VkPipelineBindPoint point, VkPipelineLayout layout, uint32_t first,
       uint32_t count, const VkDescriptorSet *sets, uint32_t offset_count, const uint32_t *offsets),
      buffer, point, layout, first, count, sets, offset_count, offsets)
COUNT(vkCmdPushDescriptorSetKHR,
      (VkCommandBuffer buffer, VkPipelineBindPoint point, VkPipelineLayout layout, uint32_t set,
       uint32_t count, const VkWriteDescriptorSet *writes),
      buffer, point, layout, set, count, writes)
COUNT(vkCmdPushDescriptorSetWithTemplateKHR,
      (VkCommandBuffer buffer, VkDescriptorUpdateTemplate entries, VkPipelineLayout layout,
       uint32_t set, const void *data),
      buffer, entries, layout, set, data)
COUNT(vkCmdBindPipeline, (VkCommandBuffer buffer, VkPipelineBindPoint point, VkPipeline pipeline),
      buffer, point, pipeline)
COUNT(vkDestroyImageView,
      (VkDevice device, VkImageView view, const VkAllocationCallbacks *allocator), device, view,
      allocator)

__attribute__((destructor)) static void write_counts(void) {
    const char *path = getenv("VKPOOL_TEST_COUNTS");
    FILE *file = path ? fopen(path, "a") : NULL;
    if (!file)
        return;
    for (const Counter *counter = counters; counter; counter = counter->earlier)
        fprintf(file, "%s %lu\n", counter->name, counter->calls);
    fclose(file);
}

PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction next) {
    for (Counter *counter = counters; counter; counter = counter->earlier) {
        if (strcmp(name, counter->name) == 0) {
            counter->next = next;
            return counter->own;
        }
    }
    return next;
}
