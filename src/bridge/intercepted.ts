// The device calls that the shim intercepts, and what it copies of each. From this and the registry the
// build generates each call's entry point, its copying code, and the layout of its record.
// Plain `vkCmd*` commands need no entry, nor do the calls that create or destroy an object or bind its
// memory: scripts/wire/object-calls.ts finds those in the registry.
import type { STRUCTS } from "./wire";

/**
 * When a call is logged. Drivers reuse handles at once, and other threads see results before a call
 * returns: so what ends or starts something is logged before it goes down, and a creation after.
 */
export const Timing = {
  /** Rules judge it, and then it is logged, before it goes down. */
  Judged: 0,
  /** Rules judge it before it goes down. It is logged after, with the handles that it made. */
  Creating: 1,
  /** Logged before it goes down. */
  Before: 2,
  /** Logged after it has succeeded. */
  After: 3,
  /** A wait or poll: logged after, whatever its result, and with the moment at which it began. */
  Observing: 4,
  /** A `vkCmd*` command, judged like any other, whose arguments are logged too. If it has steps, it is then judged again. */
  Recorded: 5,
  /** A `vkCmd*` command that is only counted. */
  Counted: 6,
  /** Logged after, whatever its result, since a call that fails may yet have made something. */
  Making: 7,
} as const;

export interface Interception {
  readonly timing: keyof typeof Timing;
  /** Parameters, by their names in the specification. An array brings its count along. */
  readonly copies?: string;
  /** A struct of wire.ts in place of `copies`, or fields beside them. */
  readonly body?: keyof typeof STRUCTS;
  readonly adds?: Readonly<Record<string, string>>;
  /** C that fills those in, as members of `to`. `$name` is a parameter. */
  readonly capture?: string;
  /**
   * Functions in layer/hooks, if it changes or needs what the shim remembers. The first word of each
   * is its part in `Hooks` (layer/intercept/call.h).
   */
  readonly hooks?: string;
  /** No finding points at it. Finding a call's line can take an unwind of the stack. */
  readonly withoutLine?: true;
  /** It is frequent, and the loader has a stack frame between it and the program. */
  readonly behindLoader?: true;
  /** It goes down even if a callback refuses it. */
  readonly unstoppable?: true;
}

/** A command that opens or closes a scope. */
const scope = (capture = "", hooks = "describe_buffer"): Interception => ({
  timing: "Recorded",
  body: "ScopeCommand",
  capture: `to->command_buffer = $commandBuffer;${capture}`,
  hooks,
});
const beginPass = (contents: string): Interception =>
  scope(
    `capture_pass_begin(&call, to, $pRenderPassBegin, ${contents});`,
    "describe_buffer apply_begin_render_pass",
  );
const beginQuery = (index: string): Interception =>
  scope(
    `capture_query(&call, to, $queryPool, $query, $flags, ${index});`,
    "describe_query apply_begin_query",
  );
const END_QUERY = scope(
  "to->object = $queryPool; to->query = $query;",
  "describe_query apply_end_query",
);
/** On Windows, others can open a payload by its name, with no call to export it. */
const MAY_BE_NAMED = {
  adds: { isNamed: "u32" },
  capture: "to->isNamed = capture_has_name(&call, $pCreateInfo);",
};

// prettier-ignore
export const INTERCEPTED = {
  vkDestroyDevice:   { timing: "Judged", hooks: "describe_destroy_device apply_destroy_device", unstoppable: true },
  vkGetDeviceQueue:  { timing: "After", copies: "queueFamilyIndex queueIndex pQueue", hooks: "filter_get_queue", withoutLine: true },
  vkGetDeviceQueue2: { timing: "After", copies: "pQueueInfo pQueue", hooks: "filter_get_queue", withoutLine: true },

  vkCreateCommandPool:      { timing: "Creating", copies: "pCreateInfo pAllocator pCommandPool", hooks: "apply_create_pool" },
  vkDestroyCommandPool:     { timing: "Judged", copies: "commandPool pAllocator", hooks: "claim_whole_pool describe_destroy_pool apply_destroy_pool finish_destroy_pool" },
  vkResetCommandPool:       { timing: "Judged", copies: "commandPool flags", hooks: "claim_whole_pool describe_pool apply_reset_pool" },
  vkTrimCommandPool:        { timing: "Judged", copies: "commandPool flags", hooks: "claim_pool describe_pool" },
  vkAllocateCommandBuffers: { timing: "Creating", copies: "pAllocateInfo pCommandBuffers", hooks: "claim_pool describe_allocate apply_allocate", behindLoader: true },
  vkFreeCommandBuffers:     { timing: "Judged", copies: "commandPool pCommandBuffers", hooks: "claim_pool describe_free apply_free" },

  vkBeginCommandBuffer: { timing: "Judged", copies: "commandBuffer pBeginInfo", adds: { continuation: "Continuation[]" }, capture: "to->continuation = capture_continuation(&call, $pBeginInfo);", hooks: "describe_buffer apply_begin" },
  vkEndCommandBuffer:   { timing: "Judged", copies: "commandBuffer", hooks: "describe_end apply_end" },
  vkResetCommandBuffer: { timing: "Judged", copies: "commandBuffer flags", hooks: "describe_buffer apply_reset_buffer" },
  vkCmdExecuteCommands: { timing: "Judged", copies: "commandBuffer pCommandBuffers", hooks: "claim_secondaries describe_execute apply_execute" },

  vkCmdBeginRenderPass:               beginPass("$contents"),
  vkCmdBeginRenderPass2:              beginPass("$pSubpassBeginInfo->contents"),
  vkCmdNextSubpass:                   scope("capture_subpass(&call, to, $contents);"),
  vkCmdNextSubpass2:                  scope("capture_subpass(&call, to, $pSubpassBeginInfo->contents);"),
  vkCmdEndRenderPass:                 scope(),
  vkCmdEndRenderPass2:                scope(),
  vkCmdBeginRendering:                scope("capture_rendering(&call, to, $pRenderingInfo);", "describe_begin_rendering"),
  vkCmdEndRendering:                  scope(),
  vkCmdEndRendering2KHR:              scope(),
  vkCmdBeginQuery:                    beginQuery("0"),
  vkCmdBeginQueryIndexedEXT:          beginQuery("$index"),
  vkCmdEndQuery:                      END_QUERY,
  vkCmdEndQueryIndexedEXT:            END_QUERY,
  vkCmdBeginConditionalRenderingEXT:  scope(),
  vkCmdBeginConditionalRendering2EXT: scope(),
  vkCmdEndConditionalRenderingEXT:    scope(),
  vkCmdBeginTransformFeedbackEXT:     scope(),
  vkCmdBeginTransformFeedback2EXT:    scope(),
  vkCmdEndTransformFeedbackEXT:       scope(),
  vkCmdEndTransformFeedback2EXT:      scope(),
  vkCmdBeginVideoCodingKHR:           scope(),
  vkCmdEndVideoCodingKHR:             scope(),
  vkCmdBeginShaderInstrumentationARM: scope(),
  vkCmdEndShaderInstrumentationARM:   scope(),

  vkQueueSubmit:     { timing: "Judged", copies: "queue pSubmits fence", hooks: "describe_submit apply_submit" },
  vkQueueSubmit2:    { timing: "Judged", copies: "queue pSubmits fence", hooks: "describe_submit apply_submit" },
  vkQueueBindSparse: { timing: "Judged", copies: "queue pBindInfo fence", hooks: "describe_bind apply_bind" },
  vkQueueWaitIdle:   { timing: "Observing", copies: "queue", hooks: "filter_wait apply_queue_idle" },
  vkDeviceWaitIdle:  { timing: "Observing", hooks: "claim_all_queues filter_wait apply_device_idle" },

  vkCreateFence:      { timing: "After", copies: "pCreateInfo pFence", ...MAY_BE_NAMED, hooks: "describe_create_fence apply_create_fence" },
  vkRegisterDeviceEventEXT:  { timing: "After", copies: "pFence", hooks: "apply_register_event" },
  vkRegisterDisplayEventEXT: { timing: "After", copies: "pFence", hooks: "apply_register_event" },
  vkDestroyFence:     { timing: "Judged", copies: "fence", hooks: "filter_destroy_fence describe_destroy_fence apply_destroy_fence" },
  vkResetFences:      { timing: "Judged", copies: "pFences", hooks: "describe_reset_fences apply_reset_fences" },
  vkWaitForFences:    { timing: "Observing", copies: "pFences waitAll", adds: { stall: "Stall" }, capture: "to->stall.has_no_timeout = $timeout > INT64_MAX / 2;", hooks: "precede_wait_for_fences filter_wait apply_wait_for_fences" },
  vkGetFenceStatus:   { timing: "Observing", copies: "fence", hooks: "filter_wait apply_poll_fence" },
  vkGetFenceFdKHR:    { timing: "After", copies: "pGetFdInfo", hooks: "inspect_share_fence describe_share_fence apply_share_fence" },
  vkImportFenceFdKHR: { timing: "After", copies: "pImportFenceFdInfo", hooks: "inspect_share_fence describe_share_fence apply_share_fence" },
  vkGetFenceWin32HandleKHR:    { timing: "After", copies: "pGetWin32HandleInfo", hooks: "inspect_share_fence describe_share_fence apply_share_fence" },
  vkImportFenceWin32HandleKHR: { timing: "After", copies: "pImportFenceWin32HandleInfo", hooks: "inspect_share_fence describe_share_fence apply_share_fence" },

  vkCreateSemaphore:          { timing: "After", copies: "pCreateInfo pSemaphore", ...MAY_BE_NAMED, hooks: "apply_create_semaphore" },
  vkDestroySemaphore:         { timing: "Judged", copies: "semaphore", hooks: "describe_destroy_semaphore apply_destroy_semaphore" },
  vkSignalSemaphore:          { timing: "Judged", copies: "pSignalInfo", hooks: "describe_signal_semaphore apply_signal_semaphore" },
  vkWaitSemaphores:           { timing: "Observing", copies: "pWaitInfo", hooks: "inspect_wait_for_semaphores filter_wait apply_wait_for_semaphores" },
  vkGetSemaphoreCounterValue: { timing: "Observing", copies: "semaphore pValue", hooks: "inspect_poll_semaphore filter_poll apply_poll_semaphore" },
  vkGetSemaphoreFdKHR:        { timing: "After", copies: "pGetFdInfo", hooks: "inspect_export_semaphore apply_export_semaphore" },
  vkImportSemaphoreFdKHR:     { timing: "After", copies: "pImportSemaphoreFdInfo", hooks: "inspect_import_semaphore apply_import_semaphore" },
  vkGetSemaphoreWin32HandleKHR:    { timing: "After", copies: "pGetWin32HandleInfo", hooks: "inspect_export_semaphore apply_export_semaphore" },
  vkImportSemaphoreWin32HandleKHR: { timing: "After", copies: "pImportSemaphoreWin32HandleInfo", hooks: "inspect_import_semaphore apply_import_semaphore" },
  vkLatencySleepNV:           { timing: "Before", copies: "pSleepInfo", withoutLine: true },
  vkLatencySleepLegacyNV:     { timing: "Before", copies: "signalSemaphore", withoutLine: true },

  vkSetEvent:       { timing: "Before", copies: "event", withoutLine: true },
  vkResetEvent:     { timing: "Before", copies: "event", withoutLine: true },
  vkGetEventStatus: { timing: "Observing", copies: "event", hooks: "filter_wait" },
  vkCmdSetEvent:    { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },
  vkCmdSetEvent2:   { timing: "Recorded", copies: "commandBuffer event pDependencyInfo", withoutLine: true },
  vkCmdResetEvent:  { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },
  vkCmdResetEvent2: { timing: "Recorded", copies: "commandBuffer event stageMask", withoutLine: true },

  vkAcquireNextImageKHR:  { timing: "After", copies: "swapchain semaphore fence pImageIndex", hooks: "inspect_acquire describe_acquire apply_acquire" },
  vkAcquireNextImage2KHR: { timing: "After", copies: "pAcquireInfo pImageIndex", hooks: "inspect_acquire describe_acquire apply_acquire" },
  vkQueuePresentKHR:      { timing: "Judged", copies: "queue pPresentInfo", hooks: "describe_present apply_present" },
  vkWaitForPresentKHR:    { timing: "Observing", copies: "swapchain presentId", hooks: "filter_wait apply_wait_for_present" },
  vkWaitForPresent2KHR:   { timing: "Observing", copies: "swapchain pPresentWait2Info", hooks: "filter_wait apply_wait_for_present2" },

  vkUpdateDescriptorSets:            { timing: "Judged", body: "Update", capture: "capture_update(&call, to, $descriptorWriteCount, $pDescriptorWrites, $descriptorCopyCount, $pDescriptorCopies);", hooks: "describe_update apply_update" },
  vkUpdateDescriptorSetWithTemplate: { timing: "Judged", body: "Update", capture: "capture_template_update(&call, to, $descriptorSet, $descriptorUpdateTemplate, $pData);", hooks: "describe_update apply_update" },
  // The program writes such a set directly, so it counts as updated by an unknown template.
  vkGetDescriptorSetHostMappingVALVE: { timing: "Judged", body: "Update", capture: "capture_template_update(&call, to, $descriptorSet, 0, NULL);", hooks: "describe_update apply_update" },
  vkResetDescriptorPool:             { timing: "Judged", body: "Destruction", capture: "capture_destruction(&call, to, OBJECT_TYPE_VkDescriptorPool, &$descriptorPool, 1);", hooks: "describe_destruction apply_reset_descriptor_pool" },
  vkGetQueryPoolResults:             { timing: "After", copies: "queryPool firstQuery queryCount flags", withoutLine: true },
  vkGetBufferDeviceAddress:          { timing: "After", body: "Address", capture: "*to = (WireAddress){$pInfo->buffer, value};", hooks: "filter_address apply_address", withoutLine: true },

  vkSetDebugUtilsObjectNameEXT:    { timing: "Before", copies: "pNameInfo", withoutLine: true },
  vkDebugMarkerSetObjectNameEXT:   { timing: "Before", copies: "pNameInfo", withoutLine: true },
  vkQueueBeginDebugUtilsLabelEXT:  { timing: "Before", copies: "queue pLabelInfo", hooks: "apply_begin_label", withoutLine: true },
  vkQueueInsertDebugUtilsLabelEXT: { timing: "Before", copies: "queue pLabelInfo", withoutLine: true },
  vkQueueEndDebugUtilsLabelEXT:    { timing: "Judged", copies: "queue", hooks: "describe_end_label apply_end_label" },
  vkCmdBeginDebugUtilsLabelEXT:    { timing: "Recorded", copies: "commandBuffer pLabelInfo", hooks: "apply_begin_label" },
  vkCmdInsertDebugUtilsLabelEXT:   { timing: "Recorded", copies: "commandBuffer pLabelInfo", withoutLine: true },
  vkCmdEndDebugUtilsLabelEXT:      { timing: "Recorded", copies: "commandBuffer", hooks: "describe_end_label apply_end_label" },
  vkCmdDebugMarkerBeginEXT:        { timing: "Recorded", copies: "commandBuffer pMarkerInfo", hooks: "apply_begin_label" },
  vkCmdDebugMarkerEndEXT:          { timing: "Recorded", copies: "commandBuffer", hooks: "describe_end_label apply_end_label" },
} as const satisfies Record<string, Interception>;

/** The same for the calls that the registry gives, by their body. */
// prettier-ignore
export const OBJECT_CALLS = {
  Creation:      { timing: "Making", hooks: "filter_creation apply_creation" },
  MemoryBinding: { timing: "After", hooks: "apply_memory_binding", withoutLine: true },
  Destruction:   { timing: "Judged", hooks: "filter_destruction describe_destruction apply_destruction" },
} as const satisfies Record<string, Interception>;

export type InterceptedName = keyof typeof INTERCEPTED;

/**
 * What is copied of each structure that those parameters lead to. `pNext` lists the chain's links, and
 * the name of a structure copies the first link of that type.
 */
// prettier-ignore
export const COPIED_MEMBERS: Readonly<Record<string, string | undefined>> = {
  VkAllocationCallbacks: "pfnAllocation pfnReallocation pfnFree pfnInternalAllocation pfnInternalFree",
  VkDeviceQueueInfo2: "flags queueFamilyIndex",

  VkCommandPoolCreateInfo: "sType pNext flags queueFamilyIndex",
  VkDataGraphProcessingEngineCreateInfoARM: "pProcessingEngines",
  VkPhysicalDeviceDataGraphProcessingEngineARM: "type isForeign",
  VkCommandBufferAllocateInfo: "sType pNext commandPool level commandBufferCount",
  VkCommandBufferBeginInfo: "sType pNext flags pInheritanceInfo",
  VkCommandBufferInheritanceInfo: "sType pNext occlusionQueryEnable queryFlags pipelineStatistics",

  VkSubmitInfo: "pWaitSemaphores pSignalSemaphores VkTimelineSemaphoreSubmitInfo pCommandBuffers VkProtectedSubmitInfo",
  VkBindSparseInfo: "pWaitSemaphores pSignalSemaphores VkTimelineSemaphoreSubmitInfo",
  VkTimelineSemaphoreSubmitInfo: "pWaitSemaphoreValues pSignalSemaphoreValues",
  VkProtectedSubmitInfo: "protectedSubmit",
  VkSubmitInfo2: "flags pWaitSemaphoreInfos pCommandBufferInfos pSignalSemaphoreInfos",
  VkSemaphoreSubmitInfo: "semaphore value",
  VkCommandBufferSubmitInfo: "commandBuffer",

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

  VkRenderPassCreateInfo: "pAttachments pSubpasses pDependencies VkRenderPassMultiviewCreateInfo",
  VkRenderPassCreateInfo2: "pAttachments pSubpasses pDependencies",
  VkRenderPassMultiviewCreateInfo: "pViewMasks",
  VkAttachmentDescription: "format samples",
  VkAttachmentDescription2: "format samples",
  VkAttachmentReference: "attachment",
  VkAttachmentReference2: "attachment",
  VkSubpassDescription: "flags pInputAttachments pColorAttachments pResolveAttachments pDepthStencilAttachment",
  VkSubpassDescription2: "flags viewMask pInputAttachments pColorAttachments pResolveAttachments pDepthStencilAttachment",
  VkSubpassDependency: "srcSubpass dstSubpass srcStageMask dstStageMask srcAccessMask dstAccessMask dependencyFlags",
  VkSubpassDependency2: "srcSubpass dstSubpass srcStageMask dstStageMask srcAccessMask dstAccessMask dependencyFlags VkMemoryBarrier2",

  VkAcquireNextImageInfoKHR: "swapchain semaphore fence",
  VkPresentInfoKHR: "pWaitSemaphores pSwapchains pImageIndices VkPresentIdKHR VkPresentId2KHR VkSwapchainPresentFenceInfoKHR",
  VkPresentIdKHR: "pPresentIds",
  VkPresentId2KHR: "pPresentIds",
  VkSwapchainPresentFenceInfoKHR: "pFences",
  VkPresentWait2InfoKHR: "presentId",

  VkDebugUtilsObjectNameInfoEXT: "objectType objectHandle pObjectName",
  VkDebugMarkerObjectNameInfoEXT: "objectType object pObjectName",
  VkDebugUtilsLabelEXT: "pLabelName color",
  VkDebugMarkerMarkerInfoEXT: "pMarkerName color",
};

/** What the registry cannot say about a member. */
export interface Caveat {
  /** A C expression. Unless it holds, the member may be garbage and is not read. */
  readonly onlyIf?: string;
  /** A C expression. A longer array is left out, where it would otherwise end validation. */
  readonly atMost?: string;
  /** Each link of the chain is also copied as this structure, whatever its `sType` says. */
  readonly linksAs?: string;
}

export const CAVEATS: Readonly<Record<string, Caveat | undefined>> = {
  "VkCommandBufferBeginInfo.pInheritanceInfo": { onlyIf: "copier->is_for_secondary" },
  "VkCommandPoolCreateInfo.pNext": { linksAs: "VkDataGraphProcessingEngineCreateInfoARM" },
  "VkDataGraphProcessingEngineCreateInfoARM.pProcessingEngines": { atMost: "LIMIT_ENGINES" },
};
