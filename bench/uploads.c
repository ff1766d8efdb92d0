// Copies through a new staging buffer each time, and waits on a timeline.
#include "timeline.h"
#include "workload.h"

static Timeline timeline;
static BackedBuffer destination;

static void set_up(void) {
    timeline = create_timeline(&context);
    destination = create_backed_buffer(&context, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
}

static void tear_down(void) {
    destroy_backed_buffer(&context, destination);
    vkDestroySemaphore(context.device, timeline.semaphore, NULL);
}

static void upload(void) {
    BackedBuffer staging = create_backed_buffer(&context, VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    VkCommandBuffer commands = VK_NULL_HANDLE;
    allocate(&context, pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1, &commands);
    begin(commands, VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT);
    VkBufferCopy region = {.size = BUFFER_BYTES};
    vkCmdCopyBuffer(commands, staging.buffer, destination.buffer, 1, &region);
    check(vkEndCommandBuffer(commands));
    wait_on_timeline(&context, &timeline, submit_on_timeline(&context, &timeline, commands));
    destroy_backed_buffer(&context, staging);
    vkFreeCommandBuffers(context.device, pool, 1, &commands);
}

static void run(long count) {
    for (long i = 0; i < count; i++)
        upload();
}

const Workload uploads_workload = {.set_up = set_up, .run = run, .tear_down = tear_down};
