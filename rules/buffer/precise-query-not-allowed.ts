import { QueryControlFlag, defineRule } from "../../src";
import { missingFeature } from "../shared/features";
import { hasFlag, hasStrayBits, type KeyOrCall } from "../shared/preconditions";

const asksTooMuch = ({ device, beginInfo }: KeyOrCall<"vkBeginCommandBuffer">): boolean =>
  hasFlag(beginInfo?.inheritance?.queryFlags, QueryControlFlag.Precise) &&
  !(beginInfo?.inheritance?.occlusionQueryEnable && device.features.has("occlusionQueryPrecise"));

export default defineRule({
  name: "precise-query-not-allowed",
  ids: ["VUID-vkBeginCommandBuffer-commandBuffer-00052"],
  summary: "a secondary asks for precise occlusion queries that it cannot have",
  explanation:
    "The precise bit needs both occlusionQueryEnable and the `occlusionQueryPrecise` feature.",
  help: "set occlusionQueryEnable to VK_TRUE, or clear the bit",
  when: {
    vkBeginCommandBuffer: asksTooMuch,
  },
  vkBeginCommandBuffer(call, report) {
    if (!asksTooMuch(call)) return;
    const { device, beginInfo } = call;
    const inheritance = beginInfo?.inheritance;
    if (!inheritance || hasStrayBits("VkQueryControlFlagBits", inheritance.queryFlags)) return;
    const at = "pBeginInfo->pInheritanceInfo->queryFlags";
    const opening = `${at} includes VK_QUERY_CONTROL_PRECISE_BIT`;
    if (!inheritance.occlusionQueryEnable) {
      report({ at, message: `${opening}, but occlusionQueryEnable is VK_FALSE` });
    } else {
      report({
        at,
        message: `${opening}, but precise queries are not enabled`,
        ...missingFeature(device, "occlusionQueryPrecise", "clear the bit"),
      });
    }
  },
});
