// What the test programs need of Vulkan beyond the headers of Debian 12, and the shim does not.
#pragma once

#include "vulkan_extras.h"

#define STYPE_PRESENT_ID_2 ((VkStructureType)1000479001)
#define STYPE_PROCESSING_ENGINE_CREATE_INFO ((VkStructureType)1000507016)

// VK_ARM_data_graph
enum {
    QUEUE_DATA_GRAPH_BIT = 0x400
};

typedef struct ProcessingEngineCreateInfo {
    VkStructureType sType;
    const void *pNext;
    uint32_t processingEngineCount;
    ProcessingEngine *pProcessingEngines;
} ProcessingEngineCreateInfo;

// VK_KHR_present_wait2
typedef struct PresentWait2Info {
    VkStructureType sType;
    const void *pNext;
    uint64_t presentId;
    uint64_t timeout;
} PresentWait2Info;

typedef VkResult (*WaitForPresent2)(VkDevice, VkSwapchainKHR, const PresentWait2Info *);
