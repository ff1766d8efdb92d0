// Devices, pools and command buffers.
import type { CopiedMembers, Interception } from "./interception";
import { CONTINUATION_MEMBERS } from "./scopes";

// prettier-ignore
export const POOL_CALLS = {
  vkDestroyDevice:   { timing: "Judged", hooks: "describe_destroy_device apply_destroy_device", unstoppable: true },
  vkGetDeviceQueue:  { timing: "After", copies: "queueFamilyIndex queueIndex pQueue", hooks: "filter_get_queue", withoutLine: true },
  vkGetDeviceQueue2: { timing: "After", copies: "pQueueInfo pQueue", hooks: "filter_get_queue", withoutLine: true },

  vkCreateCommandPool:      { timing: "Creating", copies: "pCreateInfo pAllocator pCommandPool", hooks: "apply_create_pool" },
  vkDestroyCommandPool:     { timing: "Judged", copies: "commandPool pAllocator", hooks: "guard_whole_pool describe_destroy_pool apply_destroy_pool finish_destroy_pool" },
  vkResetCommandPool:       { timing: "Judged", copies: "commandPool flags", hooks: "guard_whole_pool describe_pool apply_reset_pool" },
  vkTrimCommandPool:        { timing: "Judged", copies: "commandPool flags", hooks: "guard_pool describe_pool" },
  vkAllocateCommandBuffers: { timing: "Creating", copies: "pAllocateInfo pCommandBuffers", hooks: "guard_pool describe_allocate apply_allocate", behindLoader: true },
  vkFreeCommandBuffers:     { timing: "Judged", copies: "commandPool pCommandBuffers", hooks: "guard_pool describe_free apply_free" },

  vkBeginCommandBuffer: { timing: "Judged", copies: "commandBuffer pBeginInfo", adds: { framebuffer: "u64" }, capture: "to->framebuffer = hint_continuation(&call, to->pBeginInfo);", hooks: "describe_buffer apply_begin" },
  vkEndCommandBuffer:   { timing: "Judged", copies: "commandBuffer", hooks: "describe_end apply_end" },
  vkResetCommandBuffer: { timing: "Judged", copies: "commandBuffer flags", hooks: "describe_buffer apply_reset_buffer" },
  vkCmdExecuteCommands: { timing: "Judged", copies: "commandBuffer pCommandBuffers", hooks: "guard_secondaries describe_execute apply_execute" },
} as const satisfies Record<string, Interception>;

// prettier-ignore
export const POOL_MEMBERS: CopiedMembers = {
  VkAllocationCallbacks: "pfnAllocation pfnReallocation pfnFree pfnInternalAllocation pfnInternalFree",
  VkDeviceQueueInfo2: "flags queueFamilyIndex",

  VkCommandPoolCreateInfo: "sType pNext flags queueFamilyIndex",
  VkDataGraphProcessingEngineCreateInfoARM: "pProcessingEngines",
  VkPhysicalDeviceDataGraphProcessingEngineARM: "type isForeign",
  VkCommandBufferAllocateInfo: "sType pNext commandPool level commandBufferCount",
  VkCommandBufferBeginInfo: "sType pNext flags pInheritanceInfo",
  VkCommandBufferInheritanceInfo: `sType pNext occlusionQueryEnable queryFlags pipelineStatistics ${CONTINUATION_MEMBERS}`,
};
