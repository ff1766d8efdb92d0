#include "engine.hpp"

#include <vulkan/vulkan.hpp>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>
#include <utility>

namespace engine {
namespace {

class Queue {
  public:
    explicit Queue(vk::Queue queue) : queue(queue) {}

    void submit(vk::CommandBuffer commands, vk::Fence fence = {}) const {
        queue.submit(vk::SubmitInfo({}, {}, commands), fence); // wrapper
        // The driver is done by then, so the mistakes do it no harm. The layer cannot know that.
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }

  private:
    vk::Queue queue;
};

// As a program that was written for the Khronos layer does.
vk::UniqueInstance createInstance() {
    const char *extension = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    vk::ValidationFeatureDisableEXT disabled = vk::ValidationFeatureDisableEXT::eShaders;
    vk::ValidationFeaturesEXT features({}, disabled);
    vk::ApplicationInfo application("engine", 1, "engine", 1, VK_API_VERSION_1_1);
    return vk::createInstanceUnique(
        vk::InstanceCreateInfo({}, &application, {}, extension).setPNext(&features));
}

vk::UniqueDevice createDevice(vk::Instance instance) {
    float priority = 1;
    vk::DeviceQueueCreateInfo queue({}, 0, 1, &priority);
    return instance.enumeratePhysicalDevices().front().createDeviceUnique({{}, queue});
}

struct Intruder {
    vk::Device device;
    vk::CommandPool pool;
};

// The driver calls this inside a call on the pool, so the overlap is certain.
void *allocateAndIntrude(void *context, size_t size, size_t, VkSystemAllocationScope) {
    Intruder intruder = std::exchange(*static_cast<Intruder *>(context), {});
    if (intruder.pool)
        std::thread([&] { intruder.device.trimCommandPool(intruder.pool, {}); }).join(); // intrudes
    return std::malloc(size);
}

} // namespace

struct Engine::State {
    vk::UniqueInstance instance = createInstance();
    vk::UniqueDevice device = createDevice(*instance);
    Queue queue{device->getQueue(0, 0)};
    vk::UniqueFence fence = device->createFenceUnique({});
    vk::UniqueCommandPool pool =
        device->createCommandPoolUnique({vk::CommandPoolCreateFlagBits::eResetCommandBuffer});

    vk::CommandBuffer begin(vk::CommandPool from) const {
        vk::CommandBuffer commands = device->allocateCommandBuffers({from, {}, 1}).front();
        commands.begin(vk::CommandBufferBeginInfo());
        return commands;
    }

    void drawMeshes() const {
        queue.submit(begin(*pool)); // meshes
    }

    void drawShadows() const {
        queue.submit(begin(*pool)); // shadows
    }
};

Engine::Engine() : state(std::make_unique<State>()) {}

Engine::~Engine() {
    state->device->waitIdle();
}

void Engine::drawFrames(int count) {
    for (int frame = 0; frame < count; frame++) {
        vk::CommandBuffer commands = state->begin(*state->pool);
        commands.end();
        state->queue.submit(commands);
    }
}

void Engine::drawScene(bool withShadows) {
    state->drawMeshes();
    if (withShadows)
        state->drawShadows();
}

void Engine::drawWithoutWaiting() {
    std::vector<vk::CommandBuffer> frames = {state->begin(*state->pool)};
    frames.front().end();
    state->queue.submit(frames.front()); // submits
    std::for_each(frames.begin(), frames.end(), [](vk::CommandBuffer commands) {
        commands.begin(vk::CommandBufferBeginInfo()); // begins again
    });
}

void Engine::dropStagingEarly() {
    vk::Device device = *state->device;
    vk::UniqueDeviceMemory memory = device.allocateMemoryUnique({256, 0});
    auto staging = device.createBufferUnique({{}, 256, vk::BufferUsageFlagBits::eTransferDst});
    device.bindBufferMemory(*staging, *memory, 0);
    vk::CommandBuffer commands = state->begin(*state->pool);
    commands.fillBuffer(*staging, 0, 256, 0);
    commands.end();
    state->queue.submit(commands, *state->fence);
    staging.reset(); // drops
    device.waitIdle();
}

void Engine::recordOnTwoThreads() {
    Intruder intruder;
    VkAllocationCallbacks callbacks = {};
    callbacks.pUserData = &intruder;
    callbacks.pfnAllocation = allocateAndIntrude;
    callbacks.pfnReallocation = [](void *, void *memory, size_t size, size_t,
                                   VkSystemAllocationScope) { return std::realloc(memory, size); };
    callbacks.pfnFree = [](void *, void *memory) { std::free(memory); };
    vk::AllocationCallbacks allocator(callbacks);
    auto pool = state->device->createCommandPoolUnique({}, allocator);
    intruder = {*state->device, *pool};
    state->begin(*pool);
}

void Engine::createEmptyMesh() {
    vk::BufferCreateInfo info({}, 0, vk::BufferUsageFlagBits::eVertexBuffer);
    vk::UniqueBuffer vertices = state->device->createBufferUnique(info); // empty
}

} // namespace engine
