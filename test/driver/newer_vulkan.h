// Vulkan, plus what the headers of Debian 12 (1.3.239) lack. The additions have names of their own,
// so that they do not clash with newer headers.
#pragma once

#include <vulkan/vk_layer.h>
#include <vulkan/vulkan.h>

#define STYPE_NESTED_COMMAND_BUFFER_PROPERTIES ((VkStructureType)1000451001)
#define STYPE_PRESENT_ID_2 ((VkStructureType)1000479001)
#define STYPE_PROCESSING_ENGINE_CREATE_INFO ((VkStructureType)1000507016)
#define STYPE_PROCESSING_ENGINE_PROPERTIES ((VkStructureType)1000507017)
#define STYPE_QUEUE_FAMILY_DATA_GRAPH_PROPERTIES ((VkStructureType)1000507018)
#define STYPE_PROCESSING_ENGINE_INFO ((VkStructureType)1000507019)

// VK_ARM_data_graph
enum {
    QUEUE_DATA_GRAPH_BIT = 0x400
};

typedef struct ProcessingEngine {
    uint32_t type;
    VkBool32 isForeign;
} ProcessingEngine;

typedef struct ProcessingEngineCreateInfo {
    VkStructureType sType;
    const void *pNext;
    uint32_t processingEngineCount;
    ProcessingEngine *pProcessingEngines;
} ProcessingEngineCreateInfo;

typedef struct QueueFamilyDataGraphProperties {
    VkStructureType sType;
    void *pNext;
    ProcessingEngine engine;
    struct {
        uint32_t operationType;
        char name[128];
        uint32_t version;
    } operation;
} QueueFamilyDataGraphProperties;

typedef struct ProcessingEngineInfo {
    VkStructureType sType;
    const void *pNext;
    uint32_t queueFamilyIndex;
    uint32_t engineType;
} ProcessingEngineInfo;

typedef struct ProcessingEngineProperties {
    VkStructureType sType;
    void *pNext;
    VkFlags foreignSemaphoreHandleTypes;
    VkFlags foreignMemoryHandleTypes;
} ProcessingEngineProperties;

// VK_EXT_nested_command_buffer
typedef struct NestedCommandBufferProperties {
    VkStructureType sType;
    void *pNext;
    uint32_t maxCommandBufferNestingLevel;
} NestedCommandBufferProperties;

// VK_KHR_pipeline_binary
#define OBJECT_TYPE_PIPELINE_BINARY ((VkObjectType)1000483000)

typedef struct PipelineBinaryHandlesInfo {
    VkStructureType sType;
    const void *pNext;
    uint32_t pipelineBinaryCount;
    void **pPipelineBinaries;
} PipelineBinaryHandlesInfo;

// VK_KHR_present_wait2
typedef struct PresentWait2Info {
    VkStructureType sType;
    const void *pNext;
    uint64_t presentId;
    uint64_t timeout;
} PresentWait2Info;

typedef VkResult (*WaitForPresent2)(VkDevice, VkSwapchainKHR, const PresentWait2Info *);
