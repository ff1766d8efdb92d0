// What is copied of create infos. scripts/wire/object-calls.ts finds the calls themselves in the registry.
import type { CopiedMembers } from "./interception";

const PIPELINE = "flags layout VkPipelineCreateFlags2CreateInfo VkPipelineBinaryInfoKHR";

// prettier-ignore
export const CREATION_MEMBERS: CopiedMembers = {
  VkBufferCreateInfo: "size usage VkBufferUsageFlags2CreateInfo",
  VkBufferUsageFlags2CreateInfo: "usage",
  VkImageCreateInfo: "samples",
  VkImageViewCreateInfo: "format",
  VkSwapchainCreateInfoKHR: "presentMode oldSwapchain",

  VkDescriptorSetLayoutCreateInfo: "flags pBindings VkDescriptorSetLayoutBindingFlagsCreateInfo",
  VkDescriptorSetLayoutBinding: "binding descriptorType descriptorCount pImmutableSamplers",
  VkDescriptorSetLayoutBindingFlagsCreateInfo: "pBindingFlags",
  VkDescriptorUpdateTemplateCreateInfo: "pDescriptorUpdateEntries pipelineBindPoint",
  VkDescriptorUpdateTemplateEntry: "dstBinding dstArrayElement descriptorCount descriptorType offset stride",

  VkShaderModuleCreateInfo: "pCode",
  VkShaderCreateInfoEXT: "stage codeType pCode pName setLayoutCount",
  VkPipelineShaderStageCreateInfo: "stage module pName VkShaderModuleCreateInfo",
  VkComputePipelineCreateInfo: `${PIPELINE} stage`,
  VkRayTracingPipelineCreateInfoKHR: `${PIPELINE} pStages`,
  VkRayTracingPipelineCreateInfoNV: `${PIPELINE} pStages`,
  VkExecutionGraphPipelineCreateInfoAMDX: `${PIPELINE} pStages`,
  VkGraphicsPipelineCreateInfo: `${PIPELINE} pStages pRasterizationState pDynamicState VkGraphicsPipelineLibraryCreateInfoEXT VkPipelineLibraryCreateInfoKHR`,
  VkPipelineCreateFlags2CreateInfo: "flags",
  VkPipelineBinaryInfoKHR: "binaryCount",
  VkPipelineRasterizationStateCreateInfo: "rasterizerDiscardEnable",
  VkPipelineDynamicStateCreateInfo: "pDynamicStates",
  VkGraphicsPipelineLibraryCreateInfoEXT: "flags",
  VkPipelineLibraryCreateInfoKHR: "libraryCount",
};
