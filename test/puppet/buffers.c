// Pools, command buffers and commands.
#include "puppet.h"
#include <string.h>

static VkResult create_pool(void) {
    const char *name = operand();
    Object *device = device_of(NULL);
    VkCommandPoolCreateInfo info = {number32("sType", VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO),
                                    chain("chain"), number32("flags", 0), number32("family", 0)};
    VkCommandPool pool = initial_output();
    VkResult result = ON_DEVICE(device, vkCreateCommandPool)(
        device->handle, pointer("info", &info), allocator(), pointer("out", (void *)&pool));
    object_add(name, VK_OBJECT_TYPE_COMMAND_POOL, pool, device)->allocator =
        allocator() ? &host_allocator : NULL;
    return result;
}

static VkResult reset_pool(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    return ON_DEVICE(device, vkResetCommandPool)(device->handle, pool->handle,
                                                 number32("flags", 0));
}

static VkResult trim_pool(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    ON_DEVICE(device, vkTrimCommandPool)(device->handle, pool->handle, number32("flags", 0));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult allocate(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    List names = split(operand());
    uint32_t room = names.count + number32("unnamed", 0);
    VkCommandBufferAllocateInfo info = {
        number32("sType", VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO), chain("chain"),
        pool->handle, number32("level", 0), number32("count", room)};
    VkCommandBuffer *buffers = (VkCommandBuffer *)scratch(room * sizeof(VkCommandBuffer));
    for (uint32_t i = 0; i < room; i++)
        buffers[i] = initial_output();
    VkResult result = ON_DEVICE(device, vkAllocateCommandBuffers)(
        device->handle, pointer("info", &info), pointer("out", (void *)buffers));
    for (uint32_t i = 0; i < names.count; i++)
        object_add(names.items[i], VK_OBJECT_TYPE_COMMAND_BUFFER, buffers[i], device);
    return result;
}

static VkResult free_buffers(void) {
    Object *pool = object_named(operand());
    Object *device = device_of(pool);
    List names = split(operand());
    ON_DEVICE(device, vkFreeCommandBuffers)
    (device->handle, pool->handle, number32("count", names.count),
     pointer("array", (void *)handles_of(names)));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult call_begin(const Object *buffer) {
    VkCommandBufferInheritanceInfo inheritance = {
        .sType = number32("inheritanceType", VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO),
        .pNext = chain("inheritanceChain"),
        .renderPass = handle_at("pass"),
        .subpass = number32("subpass", 0),
        .framebuffer = handle_at("framebuffer"),
        .occlusionQueryEnable = number32("occlusion", 0),
        .queryFlags = number32("queryFlags", 0),
        .pipelineStatistics = number32("statistics", 0)};
    VkCommandBufferBeginInfo info = {number32("sType", VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO),
                                     chain("chain"), number32("flags", 0),
                                     pointer("inheritance", &inheritance)};
    return ON_DEVICE(buffer->parent, vkBeginCommandBuffer)(buffer->handle, pointer("info", &info));
}

static VkResult call_end(const Object *buffer) {
    return ON_DEVICE(buffer->parent, vkEndCommandBuffer)(buffer->handle);
}

static VkResult call_execute(const Object *buffer, List names) {
    ON_DEVICE(buffer->parent, vkCmdExecuteCommands)
    (buffer->handle, number32("count", names.count), pointer("array", (void *)handles_of(names)));
    return (VkResult)RETURNS_NOTHING;
}

static VkResult begin(void) {
    return call_begin(object_named(operand()));
}

static VkResult end(void) {
    return call_end(object_named(operand()));
}

static VkResult barrier(void) {
    return record_barrier(object_named(operand()));
}

static VkResult execute(void) {
    Object *buffer = object_named(operand());
    return call_execute(buffer, split(operand()));
}

// Begins and ends each buffer, with the secondaries of executes= in between.
static VkResult record(void) {
    List names = split(operand());
    List secondaries = split(text("executes", NULL));
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < names.count; i++) {
        Object *buffer = object_named(names.items[i]);
        result = call_begin(buffer);
        if (result == VK_SUCCESS && secondaries.count > 0)
            call_execute(buffer, secondaries);
        if (result == VK_SUCCESS)
            result = call_end(buffer);
    }
    return result;
}

static VkResult reset_buffer(void) {
    Object *buffer = object_named(operand());
    return ON_DEVICE(buffer->parent, vkResetCommandBuffer)(buffer->handle, number32("flags", 0));
}

static VkResult any_command(void) {
    Object *buffer = object_named(operand());
    const char *name = operand();
    const Caller *caller = callers;
    while (caller->name && strcmp(caller->name, name) != 0)
        caller++;
    DriverScript *script = driver_script();
    if (!caller->name || !script)
        fail("not a command of the test driver", name);
    uint64_t sent[MAX_ARGUMENTS] = {0};
    VkResult result = caller->call(device_function(buffer->parent, name), buffer->handle, sent);
    if (script->call_count > 0) {
        uint32_t intact = 0;
        for (uint32_t i = 0; i < caller->argument_count; i++)
            intact += sent[i] == script->arguments[i];
        print_begin("arguments");
        print_number("intact", intact);
        print_end();
    }
    return result;
}

static VkResult event_command(bool sets) {
    Object *buffer = object_named(operand());
    VkEvent event = object_named(operand())->handle;
    VkPipelineStageFlags stages = number32("stages", VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    VkMemoryBarrier2 barrier = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
                                .srcStageMask = stages};
    VkDependencyInfo dependency = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                   .memoryBarrierCount = 1,
                                   .pMemoryBarriers = pointer("array", &barrier)};
    if (!sets && flag("v2"))
        ON_DEVICE(buffer->parent, vkCmdResetEvent2)(buffer->handle, event, stages);
    else if (!sets)
        ON_DEVICE(buffer->parent, vkCmdResetEvent)(buffer->handle, event, stages);
    else if (flag("v2"))
        ON_DEVICE(buffer->parent, vkCmdSetEvent2)
    (buffer->handle, event, pointer("info", &dependency));
    else ON_DEVICE(buffer->parent, vkCmdSetEvent)(buffer->handle, event, stages);
    return (VkResult)RETURNS_NOTHING;
}

static VkResult set_event(void) {
    return event_command(true);
}

static VkResult reset_event(void) {
    return event_command(false);
}

static VkResult wait_for_events(void) {
    Object *buffer = object_named(operand());
    List names = split(operand());
    VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    RECORD(buffer, vkCmdWaitEvents, names.count, (VkEvent *)handles_of(names), all, all, 0, NULL, 0,
           NULL, 0, NULL);
    return (VkResult)RETURNS_NOTHING;
}

const Verb buffer_verbs[] = {
    {"pool", create_pool},
    {"reset-pool", reset_pool},
    {"trim", trim_pool},
    {"allocate", allocate},
    {"free", free_buffers},
    {"begin", begin},
    {"end", end},
    {"record", record},
    {"reset", reset_buffer},
    {"barrier", barrier},
    {"execute", execute},
    {"cmd", any_command},
    {"cmd-set-event", set_event},
    {"cmd-reset-event", reset_event},
    {"cmd-wait-events", wait_for_events},
    {0},
};
