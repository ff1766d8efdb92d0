// Queues, fences, semaphores, events and swapchains.
import type { CopiedMembers, Interception } from "./interception";

/** On Windows, others can open a payload by its name, with no call to export it. */
const MAY_BE_NAMED = {
  adds: { isNamed: "u32" },
  capture: "to->isNamed = capture_has_name(&call, $pCreateInfo);",
};

// These are copied by hand, since a call that returns VK_INCOMPLETE has written some too.
const PAST_TIMINGS = {
  adds: { properties: "VkPastPresentationTimingPropertiesEXT[]" },
  capture: `if (call.result >= 0)
    to->properties = copy_one(copier, $pPastPresentationTimingProperties, &shape_VkPastPresentationTimingPropertiesEXT);`,
};
const PAST_DISPLAY_TIMINGS = {
  adds: { timings: "VkPastPresentationTimingGOOGLE[]" },
  capture: `if (call.result >= 0)
    to->timings = copy_array(copier, $pPresentationTimings, READ_OR_0(uint32_t, $pPresentationTimingCount), &shape_VkPastPresentationTimingGOOGLE);`,
};

// prettier-ignore
export const SYNC_CALLS = {
  vkQueueSubmit:     { timing: "Judged", copies: "queue pSubmits fence", hooks: "describe_submit apply_submit" },
  vkQueueSubmit2:    { timing: "Judged", copies: "queue pSubmits fence", hooks: "describe_submit apply_submit" },
  vkQueueBindSparse: { timing: "Judged", copies: "queue pBindInfo fence", hooks: "describe_bind apply_bind" },
  vkQueueWaitIdle:   { timing: "Observing", copies: "queue", hooks: "filter_wait apply_queue_idle" },
  vkDeviceWaitIdle:  { timing: "Observing", hooks: "guard_all_queues filter_wait apply_device_idle" },

  vkCreateFence:      { timing: "After", copies: "pCreateInfo pFence", ...MAY_BE_NAMED, hooks: "describe_create_fence apply_create_fence" },
  vkRegisterDeviceEventEXT:  { timing: "After", copies: "pFence", hooks: "apply_register_event" },
  vkRegisterDisplayEventEXT: { timing: "After", copies: "pFence", hooks: "apply_register_event" },
  vkDestroyFence:     { timing: "Judged", copies: "fence", hooks: "filter_destroy_fence describe_destroy_fence apply_destroy_fence" },
  vkResetFences:      { timing: "Judged", copies: "pFences", hooks: "describe_reset_fences apply_reset_fences" },
  vkWaitForFences:    { timing: "Observing", copies: "pFences waitAll", adds: { stall: "Stall" }, capture: "to->stall.has_no_timeout = $timeout > INT64_MAX / 2;", hooks: "precede_wait_for_fences filter_wait apply_wait_for_fences" },
  vkGetFenceStatus:   { timing: "Observing", copies: "fence", hooks: "filter_wait apply_poll_fence" },
  vkGetFenceFdKHR:    { timing: "After", copies: "pGetFdInfo", hooks: "precheck_share_fence describe_share_fence apply_share_fence" },
  vkImportFenceFdKHR: { timing: "After", copies: "pImportFenceFdInfo", hooks: "precheck_share_fence describe_share_fence apply_share_fence" },
  vkGetFenceWin32HandleKHR:    { timing: "After", copies: "pGetWin32HandleInfo", hooks: "precheck_share_fence describe_share_fence apply_share_fence" },
  vkImportFenceWin32HandleKHR: { timing: "After", copies: "pImportFenceWin32HandleInfo", hooks: "precheck_share_fence describe_share_fence apply_share_fence" },

  vkCreateSemaphore:          { timing: "After", copies: "pCreateInfo pSemaphore", ...MAY_BE_NAMED, hooks: "apply_create_semaphore" },
  vkDestroySemaphore:         { timing: "Judged", copies: "semaphore", hooks: "describe_destroy_semaphore apply_destroy_semaphore" },
  vkSignalSemaphore:          { timing: "Judged", copies: "pSignalInfo", hooks: "describe_signal_semaphore apply_signal_semaphore" },
  vkWaitSemaphores:           { timing: "Observing", copies: "pWaitInfo", hooks: "precheck_wait_for_semaphores filter_wait apply_wait_for_semaphores" },
  vkGetSemaphoreCounterValue: { timing: "Observing", copies: "semaphore pValue", hooks: "precheck_poll_semaphore filter_poll apply_poll_semaphore" },
  vkGetSemaphoreFdKHR:        { timing: "After", copies: "pGetFdInfo", hooks: "precheck_export_semaphore apply_export_semaphore" },
  vkImportSemaphoreFdKHR:     { timing: "After", copies: "pImportSemaphoreFdInfo", hooks: "precheck_import_semaphore apply_import_semaphore" },
  vkGetSemaphoreWin32HandleKHR:    { timing: "After", copies: "pGetWin32HandleInfo", hooks: "precheck_export_semaphore apply_export_semaphore" },
  vkImportSemaphoreWin32HandleKHR: { timing: "After", copies: "pImportSemaphoreWin32HandleInfo", hooks: "precheck_import_semaphore apply_import_semaphore" },
  vkLatencySleepNV:           { timing: "Before", copies: "pSleepInfo", withoutLine: true },
  vkLatencySleepLegacyNV:     { timing: "Before", copies: "signalSemaphore", withoutLine: true },

  vkSetEvent:       { timing: "Before", copies: "event", withoutLine: true },
  vkResetEvent:     { timing: "Before", copies: "event", withoutLine: true },
  vkGetEventStatus: { timing: "Observing", copies: "event", hooks: "filter_wait" },
  vkCmdSetEvent:    { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },
  vkCmdSetEvent2:   { timing: "Recorded", copies: "commandBuffer event pDependencyInfo", withoutLine: true },
  vkCmdResetEvent:  { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },
  vkCmdResetEvent2: { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },

  vkAcquireNextImageKHR:  { timing: "After", copies: "swapchain semaphore fence pImageIndex", hooks: "precheck_acquire describe_acquire apply_acquire" },
  vkAcquireNextImage2KHR: { timing: "After", copies: "pAcquireInfo pImageIndex", hooks: "precheck_acquire describe_acquire apply_acquire" },
  vkQueuePresentKHR:      { timing: "Judged", copies: "queue pPresentInfo", hooks: "describe_present apply_present" },
  vkWaitForPresentKHR:    { timing: "Observing", copies: "swapchain presentId", hooks: "filter_wait apply_wait_for_present" },
  vkWaitForPresent2KHR:   { timing: "Observing", copies: "swapchain pPresentWait2Info", hooks: "filter_wait apply_wait_for_present2" },
  vkGetPastPresentationTimingEXT:    { timing: "Making", copies: "pPastPresentationTimingInfo", ...PAST_TIMINGS },
  vkGetPastPresentationTimingGOOGLE: { timing: "Making", copies: "swapchain", ...PAST_DISPLAY_TIMINGS },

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
