// Devices, pools and command buffers.
import type { CopiedMembers, Interception } from "./interception";
import { CONTINUATION_MEMBERS } from "./scopes";

// prettier-ignore
export const POOL_CALLS = {
  vkDestroyDevice:   { timing: "Judged", hooks: { describe: "describe_destroy_device", apply: "apply_destroy_device" }, unstoppable: true },
  vkGetDeviceQueue:  { timing: "After", copies: "queueFamilyIndex queueIndex pQueue", hooks: { filter: "filter_get_queue" }, withoutLine: true },
  vkGetDeviceQueue2: { timing: "After", copies: "pQueueInfo pQueue", hooks: { filter: "filter_get_queue" }, withoutLine: true },

  vkCreateCommandPool:      { timing: "Creating", copies: "pCreateInfo pAllocator pCommandPool", hooks: { apply: "apply_create_pool" } },
  vkDestroyCommandPool:     { timing: "Judged", copies: "commandPool pAllocator", hooks: { guard: "guard_whole_pool", describe: "describe_destroy_pool", apply: "apply_destroy_pool", finish: "finish_destroy_pool" } },
  vkResetCommandPool:       { timing: "Judged", copies: "commandPool flags", hooks: { guard: "guard_whole_pool", describe: "describe_pool", apply: "apply_reset_pool" } },
  vkTrimCommandPool:        { timing: "Judged", copies: "commandPool flags", hooks: { guard: "guard_pool", describe: "describe_pool" } },
  vkAllocateCommandBuffers: { timing: "Creating", copies: "pAllocateInfo pCommandBuffers", hooks: { guard: "guard_pool", describe: "describe_allocate", apply: "apply_allocate" }, behindLoader: true },
  vkFreeCommandBuffers:     { timing: "Judged", copies: "commandPool pCommandBuffers", hooks: { guard: "guard_pool", describe: "describe_free", apply: "apply_free" } },

  vkBeginCommandBuffer: { timing: "Judged", copies: "commandBuffer pBeginInfo", adds: { framebuffer: "u64" }, hooks: { describe: "describe_buffer", apply: "apply_begin" } },
  vkEndCommandBuffer:   { timing: "Judged", copies: "commandBuffer", hooks: { describe: "describe_end", apply: "apply_end" } },
  vkResetCommandBuffer: { timing: "Judged", copies: "commandBuffer flags", hooks: { describe: "describe_buffer", apply: "apply_reset_buffer" } },
  vkCmdExecuteCommands: { timing: "Judged", copies: "commandBuffer pCommandBuffers", hooks: { guard: "guard_secondaries", describe: "describe_execute", apply: "apply_execute" } },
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
