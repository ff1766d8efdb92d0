/**
 * The structures that handwritten C needs, and the headers of Debian 12 (1.3.239) lack. Each comes
 * after those that it contains.
 */
export const NEWER_STRUCTS = [
  "VkBindMemoryStatus",
  "VkPipelineCreateFlags2CreateInfo",
  "VkWriteDescriptorSetTensorARM",
  "VkLayerSettingEXT",
  "VkLayerSettingsCreateInfoEXT",
  "VkPhysicalDeviceNestedCommandBufferPropertiesEXT",
  "VkPhysicalDeviceDataGraphProcessingEngineARM",
  "VkPhysicalDeviceDataGraphOperationSupportARM",
  "VkQueueFamilyDataGraphPropertiesARM",
  "VkPhysicalDeviceQueueFamilyDataGraphProcessingEngineInfoARM",
  "VkQueueFamilyDataGraphProcessingEnginePropertiesARM",
];
