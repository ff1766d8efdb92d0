// How entry points fill in what a row of src/bridge/calls has beyond its `copies`, and which hints
// they add to the digest. The functions are those of layer/hooks/capture.h.
import type { InterceptedName } from "../../src/bridge/intercepted";

export interface Captures {
  /** C that writes to members of `to`. `$name` is a parameter. */
  readonly capture?: string | undefined;
  /** The same, where part of it must run before a call that is captured after. */
  readonly captureFirst?: string;
}

// prettier-ignore
export const CAPTURES: Partial<Record<InterceptedName, string>> = {
  vkBeginCommandBuffer: "to->framebuffer = hint_continuation(&call, to->pBeginInfo);",

  vkCmdBeginRenderPass:      "hint_pass_begin(&call, to->pRenderPassBegin, $contents);",
  vkCmdBeginRenderPass2:     "hint_pass_begin(&call, to->pRenderPassBegin, $pSubpassBeginInfo->contents);",
  vkCmdNextSubpass:          "hint_value(&call, $contents);",
  vkCmdNextSubpass2:         "hint_value(&call, $pSubpassBeginInfo->contents);",
  vkCmdBeginRendering:       "hint_rendering(&call, to->pRenderingInfo);",
  vkCmdBeginQuery:           "hint_query(&call, $queryPool, $flags, 0);",
  vkCmdBeginQueryIndexedEXT: "hint_query(&call, $queryPool, $flags, $index);",

  vkWaitForFences: "to->stall.has_no_timeout = $timeout > INT64_MAX / 2;",
  // A call that returns VK_INCOMPLETE has written some timings too.
  vkGetPastPresentationTimingEXT: `if (call.result >= 0)
    to->properties = copy_one(copier, $pPastPresentationTimingProperties, &shape_VkPastPresentationTimingPropertiesEXT);`,
  vkGetPastPresentationTimingGOOGLE: `if (call.result >= 0)
    to->timings = copy_array(copier, $pPresentationTimings, READ_OR_0(uint32_t, $pPresentationTimingCount), &shape_VkPastPresentationTimingGOOGLE);`,

  vkUpdateDescriptorSets:             "capture_update(&call, to, $descriptorWriteCount, $pDescriptorWrites, $descriptorCopyCount, $pDescriptorCopies);",
  vkUpdateDescriptorSetWithTemplate:  "capture_template_update(&call, to, $descriptorSet, $descriptorUpdateTemplate, $pData);",
  vkGetDescriptorSetHostMappingVALVE: "to->unread_set = $descriptorSet;",
  vkResetDescriptorPool:              "capture_destruction(&call, to, OBJECT_TYPE_VkDescriptorPool, &$descriptorPool, 1);",
  vkGetBufferDeviceAddress:           "*to = (WireAddress){$pInfo->buffer, value};",
};
