import { defineRule, wording } from "../../src";
import { missingFeature } from "../shared/features";

const MEMBERS = [
  [
    "occlusionQueryEnable",
    "inheritedQueries",
    "VUID-VkCommandBufferInheritanceInfo-occlusionQueryEnable-00056",
  ],
  ["queryFlags", "inheritedQueries", "VUID-VkCommandBufferInheritanceInfo-queryFlags-02788"],
  [
    "pipelineStatistics",
    "pipelineStatisticsQuery",
    "VUID-VkCommandBufferInheritanceInfo-pipelineStatistics-00058",
  ],
] as const;

export default defineRule({
  name: "inherited-query-needs-feature",
  ids: MEMBERS.map(([, , id]) => id),
  summary: "a secondary inherits queries on a device without the feature for it",
  explanation:
    "Unless the feature is enabled, these members of VkCommandBufferInheritanceInfo must be zero.",
  help: "enable the feature when creating the device, or zero the member",
  when: {
    vkBeginCommandBuffer: ({ device, beginInfo }) =>
      MEMBERS.some(
        ([member, feature]) => beginInfo?.inheritance?.[member] && !device.features.has(feature),
      ),
  },
  vkBeginCommandBuffer({ device, beginInfo }, report) {
    for (const [member, feature, id] of MEMBERS) {
      const value = beginInfo?.inheritance?.[member];
      if (!value || device.features.has(feature)) continue;
      const at = `pBeginInfo->pInheritanceInfo->${member}`;
      report({
        id,
        at,
        message: `${at} is ${value === true ? "VK_TRUE" : wording.hex(value)}, but \`${feature}\` is not enabled`,
        ...missingFeature(device, feature, "zero the member"),
      });
    }
  },
});
