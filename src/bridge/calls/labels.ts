// Names and labels.
import type { CopiedMembers, Interception } from "./interception";

// prettier-ignore
export const LABEL_CALLS = {
  vkSetDebugUtilsObjectNameEXT:    { timing: "Before", copies: "pNameInfo", withoutLine: true },
  vkDebugMarkerSetObjectNameEXT:   { timing: "Before", copies: "pNameInfo", withoutLine: true },
  vkQueueBeginDebugUtilsLabelEXT:  { timing: "Before", copies: "queue pLabelInfo", hooks: { apply: "apply_begin_label" }, withoutLine: true },
  vkQueueInsertDebugUtilsLabelEXT: { timing: "Before", copies: "queue pLabelInfo", withoutLine: true },
  vkQueueEndDebugUtilsLabelEXT:    { timing: "Judged", copies: "queue", hooks: { describe: "describe_end_label", apply: "apply_end_label" } },
  vkCmdBeginDebugUtilsLabelEXT:    { timing: "Recorded", copies: "commandBuffer pLabelInfo", hooks: { apply: "apply_begin_label" } },
  vkCmdInsertDebugUtilsLabelEXT:   { timing: "Recorded", copies: "commandBuffer pLabelInfo", withoutLine: true },
  vkCmdEndDebugUtilsLabelEXT:      { timing: "Recorded", copies: "commandBuffer", hooks: { describe: "describe_end_label", apply: "apply_end_label" } },
  vkCmdDebugMarkerBeginEXT:        { timing: "Recorded", copies: "commandBuffer pMarkerInfo", hooks: { apply: "apply_begin_label" } },
  vkCmdDebugMarkerEndEXT:          { timing: "Recorded", copies: "commandBuffer", hooks: { describe: "describe_end_label", apply: "apply_end_label" } },
} as const satisfies Record<string, Interception>;

// prettier-ignore
export const LABEL_MEMBERS: CopiedMembers = {
  VkDebugUtilsObjectNameInfoEXT: "objectType objectHandle pObjectName",
  VkDebugMarkerObjectNameInfoEXT: "objectType object pObjectName",
  VkDebugUtilsLabelEXT: "pLabelName color",
  VkDebugMarkerMarkerInfoEXT: "pMarkerName color",
};
