// Vulkan, plus what the headers of Debian 12 (1.3.239) lack. The additions have names of their own,
// so that they do not clash with newer headers.
#pragma once

#include <vulkan/vk_layer.h>
#include <vulkan/vulkan.h>

_Static_assert(sizeof(void *) == 8, "vkpool supports 64-bit systems only");

#define STYPE_NESTED_COMMAND_BUFFER_PROPERTIES ((VkStructureType)1000451001)
#define STYPE_LAYER_SETTINGS_CREATE_INFO ((VkStructureType)1000496000)
#define STYPE_PROCESSING_ENGINE_PROPERTIES ((VkStructureType)1000507017)
#define STYPE_QUEUE_FAMILY_DATA_GRAPH_PROPERTIES ((VkStructureType)1000507018)
#define STYPE_PROCESSING_ENGINE_INFO ((VkStructureType)1000507019)

// VK_ARM_data_graph
typedef struct ProcessingEngine {
    uint32_t type;
    VkBool32 isForeign;
} ProcessingEngine;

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

typedef VkResult (*GetDataGraphProperties)(VkPhysicalDevice, uint32_t, uint32_t *,
                                           QueueFamilyDataGraphProperties *);
typedef void (*GetProcessingEngineProperties)(VkPhysicalDevice, const ProcessingEngineInfo *,
                                              ProcessingEngineProperties *);

// VK_EXT_nested_command_buffer
typedef struct NestedCommandBufferProperties {
    VkStructureType sType;
    void *pNext;
    uint32_t maxCommandBufferNestingLevel;
} NestedCommandBufferProperties;

// VK_EXT_layer_settings
enum {
    SETTING_INT64 = 2,
    SETTING_UINT64 = 4,
    SETTING_FLOAT64 = 6,
    SETTING_STRING = 7
};

typedef struct LayerSetting {
    const char *pLayerName;
    const char *pSettingName;
    uint32_t type;
    uint32_t valueCount;
    const void *pValues;
} LayerSetting;

typedef struct LayerSettingsCreateInfo {
    VkStructureType sType;
    const void *pNext;
    uint32_t settingCount;
    const LayerSetting *pSettings;
} LayerSettingsCreateInfo;
