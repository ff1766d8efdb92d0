// Queues, fences, semaphores, events and swapchains.
import type { CopiedMembers, Interception } from "./interception";

/** On Windows, others can open a payload by its name, with no call to export it. */
const MAY_BE_NAMED = { adds: { isNamed: "u32" } };

// prettier-ignore
export const SYNC_CALLS = {
  vkQueueSubmit:     { timing: "Judged", copies: "queue pSubmits fence", hooks: { describe: "describe_submit", apply: "apply_submit" } },
  vkQueueSubmit2:    { timing: "Judged", copies: "queue pSubmits fence", hooks: { describe: "describe_submit", apply: "apply_submit" } },
  vkQueueBindSparse: { timing: "Judged", copies: "queue pBindInfo fence", hooks: { describe: "describe_bind", apply: "apply_bind" } },
  vkQueueWaitIdle:   { timing: "Observing", copies: "queue", hooks: { filter: "filter_wait", apply: "apply_queue_idle" } },
  vkDeviceWaitIdle:  { timing: "Observing", hooks: { guard: "guard_all_queues", filter: "filter_wait", apply: "apply_device_idle" } },

  vkCreateFence:      { timing: "After", copies: "pCreateInfo pFence", ...MAY_BE_NAMED, hooks: { describe: "describe_create_fence", apply: "apply_create_fence" } },
  vkRegisterDeviceEventEXT:  { timing: "After", copies: "pFence", hooks: { apply: "apply_register_event" } },
  vkRegisterDisplayEventEXT: { timing: "After", copies: "pFence", hooks: { apply: "apply_register_event" } },
  vkDestroyFence:     { timing: "Judged", copies: "fence", hooks: { filter: "filter_destroy_fence", describe: "describe_destroy_fence", apply: "apply_destroy_fence" } },
  vkResetFences:      { timing: "Judged", copies: "pFences", hooks: { describe: "describe_reset_fences", apply: "apply_reset_fences" } },
  vkWaitForFences:    { timing: "Observing", copies: "pFences waitAll", adds: { stall: "Stall" }, hooks: { precede: "precede_wait_for_fences", filter: "filter_wait", apply: "apply_wait_for_fences" } },
  vkGetFenceStatus:   { timing: "Observing", copies: "fence", hooks: { filter: "filter_wait", apply: "apply_poll_fence" } },
  vkGetFenceFdKHR:    { timing: "After", copies: "pGetFdInfo", hooks: { precheck: "precheck_share_fence", describe: "describe_share_fence", apply: "apply_share_fence" } },
  vkImportFenceFdKHR: { timing: "After", copies: "pImportFenceFdInfo", hooks: { precheck: "precheck_share_fence", describe: "describe_share_fence", apply: "apply_share_fence" } },
  vkGetFenceWin32HandleKHR:    { timing: "After", copies: "pGetWin32HandleInfo", hooks: { precheck: "precheck_share_fence", describe: "describe_share_fence", apply: "apply_share_fence" } },
  vkImportFenceWin32HandleKHR: { timing: "After", copies: "pImportFenceWin32HandleInfo", hooks: { precheck: "precheck_share_fence", describe: "describe_share_fence", apply: "apply_share_fence" } },

  vkCreateSemaphore:          { timing: "After", copies: "pCreateInfo pSemaphore", ...MAY_BE_NAMED, hooks: { apply: "apply_create_semaphore" } },
  vkDestroySemaphore:         { timing: "Judged", copies: "semaphore", hooks: { describe: "describe_destroy_semaphore", apply: "apply_destroy_semaphore" } },
  vkSignalSemaphore:          { timing: "Judged", copies: "pSignalInfo", hooks: { describe: "describe_signal_semaphore", apply: "apply_signal_semaphore" } },
  vkWaitSemaphores:           { timing: "Observing", copies: "pWaitInfo", hooks: { precheck: "precheck_wait_for_semaphores", filter: "filter_wait", apply: "apply_wait_for_semaphores" } },
  vkGetSemaphoreCounterValue: { timing: "Observing", copies: "semaphore pValue", hooks: { precheck: "precheck_poll_semaphore", filter: "filter_poll", apply: "apply_poll_semaphore" } },
  vkGetSemaphoreFdKHR:        { timing: "After", copies: "pGetFdInfo", hooks: { precheck: "precheck_export_semaphore", apply: "apply_export_semaphore" } },
  vkImportSemaphoreFdKHR:     { timing: "After", copies: "pImportSemaphoreFdInfo", hooks: { precheck: "precheck_import_semaphore", apply: "apply_import_semaphore" } },
  vkGetSemaphoreWin32HandleKHR:    { timing: "After", copies: "pGetWin32HandleInfo", hooks: { precheck: "precheck_export_semaphore", apply: "apply_export_semaphore" } },
  vkImportSemaphoreWin32HandleKHR: { timing: "After", copies: "pImportSemaphoreWin32HandleInfo", hooks: { precheck: "precheck_import_semaphore", apply: "apply_import_semaphore" } },
  vkLatencySleepNV:           { timing: "Before", copies: "pSleepInfo", withoutLine: true },
  vkLatencySleepLegacyNV:     { timing: "Before", copies: "signalSemaphore", withoutLine: true },

  vkSetEvent:       { timing: "Before", copies: "event", withoutLine: true },
  vkResetEvent:     { timing: "Before", copies: "event", withoutLine: true },
  vkGetEventStatus: { timing: "Observing", copies: "event", hooks: { filter: "filter_wait" } },
  vkCmdSetEvent:    { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },
  vkCmdSetEvent2:   { timing: "Recorded", copies: "commandBuffer event pDependencyInfo", withoutLine: true },
  vkCmdResetEvent:  { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },
  vkCmdResetEvent2: { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },

  vkAcquireNextImageKHR:  { timing: "After", copies: "swapchain semaphore fence pImageIndex", hooks: { precheck: "precheck_acquire", describe: "describe_acquire", apply: "apply_acquire" } },
  vkAcquireNextImage2KHR: { timing: "After", copies: "pAcquireInfo pImageIndex", hooks: { precheck: "precheck_acquire", describe: "describe_acquire", apply: "apply_acquire" } },
  vkQueuePresentKHR:      { timing: "Judged", copies: "queue pPresentInfo", hooks: { describe: "describe_present", apply: "apply_present" } },
  vkWaitForPresentKHR:    { timing: "Observing", copies: "swapchain presentId", hooks: { filter: "filter_wait", apply: "apply_wait_for_present" } },
  vkWaitForPresent2KHR:   { timing: "Observing", copies: "swapchain pPresentWait2Info", hooks: { filter: "filter_wait", apply: "apply_wait_for_present2" } },
  vkGetPastPresentationTimingEXT:    { timing: "Making", copies: "pPastPresentationTimingInfo", adds: { properties: "VkPastPresentationTimingPropertiesEXT[]" } },
  vkGetPastPresentationTimingGOOGLE: { timing: "Making", copies: "swapchain", adds: { timings: "VkPastPresentationTimingGOOGLE[]" } },

  vkGetQueryPoolResults:    { timing: "After", copies: "queryPool firstQuery queryCount flags", withoutLine: true },
  vkGetGpaSessionStatusAMD: { timing: "After", copies: "gpaSession", withoutLine: true },
} as const satisfies Record<string, Interception>;

// prettier-ignore
export const SYNC_MEMBERS: CopiedMembers = {
  VkSubmitInfo: "pWaitSemaphores pSignalSemaphores VkTimelineSemaphoreSubmitInfo pCommandBuffers VkProtectedSubmitInfo VkWin32KeyedMutexAcquireReleaseInfoKHR VkWin32KeyedMutexAcquireReleaseInfoNV",
  VkBindSparseInfo: "pWaitSemaphores pSignalSemaphores VkTimelineSemaphoreSubmitInfo",
  VkTimelineSemaphoreSubmitInfo: "pWaitSemaphoreValues pSignalSemaphoreValues",
  VkProtectedSubmitInfo: "protectedSubmit",
  VkSubmitInfo2: "flags pWaitSemaphoreInfos pCommandBufferInfos pSignalSemaphoreInfos VkWin32KeyedMutexAcquireReleaseInfoKHR VkWin32KeyedMutexAcquireReleaseInfoNV",
  VkSemaphoreSubmitInfo: "semaphore value",
  VkCommandBufferSubmitInfo: "commandBuffer VkRenderPassStripeSubmitInfoARM",
  VkRenderPassStripeSubmitInfoARM: "pStripeSemaphoreInfos",
  VkWin32KeyedMutexAcquireReleaseInfoKHR: "releaseCount",
  VkWin32KeyedMutexAcquireReleaseInfoNV: "releaseCount",

  VkFenceCreateInfo: "flags",
  VkFenceGetFdInfoKHR: "fence handleType",
  VkImportFenceFdInfoKHR: "fence flags handleType",
  VkFenceGetWin32HandleInfoKHR: "fence handleType",
  VkImportFenceWin32HandleInfoKHR: "fence flags handleType",

  VkSemaphoreCreateInfo: "VkSemaphoreTypeCreateInfo VkExportSemaphoreCreateInfo",
  VkSemaphoreTypeCreateInfo: "semaphoreType initialValue",
  VkExportSemaphoreCreateInfo: "handleTypes",
  VkSemaphoreSignalInfo: "semaphore value",
  VkSemaphoreWaitInfo: "flags pSemaphores pValues",
  VkSemaphoreGetFdInfoKHR: "semaphore handleType",
  VkImportSemaphoreFdInfoKHR: "semaphore flags handleType",
  VkSemaphoreGetWin32HandleInfoKHR: "semaphore handleType",
  VkImportSemaphoreWin32HandleInfoKHR: "semaphore flags handleType",
  VkLatencySleepInfoNV: "signalSemaphore",

  VkDependencyInfo: "pMemoryBarriers pBufferMemoryBarriers pImageMemoryBarriers",
  VkMemoryBarrier2: "srcStageMask srcAccessMask dstStageMask dstAccessMask",
  VkBufferMemoryBarrier2: "srcStageMask",
  VkImageMemoryBarrier2: "srcStageMask",

  VkAcquireNextImageInfoKHR: "swapchain semaphore fence",
  VkPresentInfoKHR: "pWaitSemaphores pSwapchains pImageIndices VkPresentIdKHR VkPresentId2KHR VkSwapchainPresentFenceInfoKHR VkPresentTimesInfoGOOGLE",
  VkPresentIdKHR: "pPresentIds",
  VkPresentId2KHR: "pPresentIds",
  VkSwapchainPresentFenceInfoKHR: "pFences",
  VkPresentWait2InfoKHR: "presentId",
  VkPastPresentationTimingInfoEXT: "swapchain",
  VkPastPresentationTimingPropertiesEXT: "pPresentationTimings",
  VkPastPresentationTimingEXT: "presentId pPresentStages reportComplete",
  VkPresentStageTimeEXT: "time",
  VkPresentTimesInfoGOOGLE: "pTimes",
  VkPresentTimeGOOGLE: "presentID",
  VkPastPresentationTimingGOOGLE: "presentID",
};
