import { UsageFlag, defineRule } from "../../src";
import { isGarbage, type KeyOrCall } from "../shared/preconditions";

const BOTH = UsageFlag.OneTimeSubmit | UsageFlag.SimultaneousUse;

const isPrimaryWithBoth = ({ buffer, beginInfo }: KeyOrCall<"vkBeginCommandBuffer">): boolean =>
  buffer.level === "primary" && ((beginInfo?.flags ?? 0) & BOTH) === BOTH;

export default defineRule({
  name: "one-time-and-simultaneous",
  ids: ["VUID-vkBeginCommandBuffer-commandBuffer-02840"],
  summary: "a primary is begun both for one submit and for simultaneous use",
  explanation: "A primary that is submitted once cannot be in flight twice.",
  help: "keep only one of the two flags",
  when: {
    vkBeginCommandBuffer: isPrimaryWithBoth,
  },
  vkBeginCommandBuffer(call, report) {
    if (!isPrimaryWithBoth(call)) return;
    const { buffer, beginInfo } = call;
    if (isGarbage("VkCommandBufferUsageFlagBits", beginInfo?.flags)) return;
    report({
      at: "pBeginInfo->flags",
      message: `primary ${buffer.label} is begun with both ONE_TIME_SUBMIT and SIMULTANEOUS_USE`,
    });
  },
});
