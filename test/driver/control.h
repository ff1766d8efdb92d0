// How a test program steers the test driver. It opens the driver's library itself, and looks up
// `test_driver`. The driver runs nothing, so every wait succeeds unless it is scripted otherwise.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <vulkan/vulkan.h>

// The deviceID of each physical device.
enum {
    GPU_FULL,
    GPU_PROTECTED_NO_FAULT,
    GPU_WITHOUT_DATA_GRAPH,
    GPU_ALL_IN_ONE,      // its universal family takes every command
    GPU_SHORT_TIMELINES, // with the least maxTimelineSemaphoreValueDifference that is allowed
    GPU_COUNT
};

enum {
    FAMILY_UNIVERSAL,
    FAMILY_COMPUTE,
    FAMILY_TRANSFER,
    FAMILY_SPARSE,
    FAMILY_DECODE,
    FAMILY_ENCODE,
    FAMILY_OPTICAL_FLOW,
    FAMILY_GRAPHICS,
    FAMILY_ARM,          // the default engine, both local and foreign
    FAMILY_QCOM_LOCAL,   // the neural and compute engines
    FAMILY_QCOM_FOREIGN, // the same, foreign
    FAMILY_COUNT
};

enum {
    ENGINE_ARM = 0,
    ENGINE_NEURAL = 1000629000,
    ENGINE_COMPUTE = 1000629001,
    MAX_NESTING_LEVEL = 2,
    SWAPCHAIN_IMAGE_COUNT = 3,
    MAX_ARGUMENTS = 16,
    MAX_TRACED_CALLS = 8
};

// What one thread's calls are to do, and what they did.
typedef struct DriverScript {
    bool has_result; // the next call returns `result`, and has no effect if that is an error
    VkResult result;
    uint64_t value;          // the index of an acquired image, or a semaphore's counter
    void *twin;              // a live handle, which the next creation gives out again
    VkDeviceAddress address; // the next buffer that is asked for its address gets this one
    bool keeps_images;       // the next swapchain has the image handles of its `oldSwapchain`
    void (*on_entry)(void);  // runs inside the next call, which it may block

    uint32_t call_count;
    const char *calls[MAX_TRACED_CALLS];
    uint64_t arguments[MAX_ARGUMENTS]; // the bits of the last vkCmd* call's arguments
} DriverScript;

// vkCreateObjectTEST of VK_TEST_newer_than_the_registry, which makes objects that no layer sees.
typedef VkResult (*CreateObjectTEST)(VkDevice device, VkObjectType type, void **out);

typedef struct TestDriver {
    DriverScript *(*thread_script)(void);
} TestDriver;

static inline uint64_t float_bits(float value) {
    union {
        float value;
        uint32_t bits;
    } both = {value};
    return both.bits;
}
