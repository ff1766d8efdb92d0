import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import { UsageFlag } from "../../src/vulkan/constants";
import { isGarbage } from "../shared/preconditions";

const BOTH = UsageFlag.OneTimeSubmit | UsageFlag.SimultaneousUse;

export default defineBuiltInRule({
  name: "one-time-and-simultaneous",
  ids: ["VUID-vkBeginCommandBuffer-commandBuffer-02840"],
  summary: "a primary is begun both for one submit and for simultaneous use",
  explanation: "A primary that is submitted once cannot be in flight twice.",
  help: "keep only one of the two flags",
  when: {
    vkBeginCommandBuffer: ({ buffer, beginInfo }) =>
      buffer.level === "primary" && ((beginInfo?.flags ?? 0) & BOTH) === BOTH,
  },
  vkBeginCommandBuffer({ buffer, beginInfo }, report) {
    if (isGarbage("VkCommandBufferUsageFlagBits", beginInfo?.flags)) return;
    report({
      at: "pBeginInfo->flags",
      message: `primary ${buffer.label} is begun with both ONE_TIME_SUBMIT and SIMULTANEOUS_USE`,
    });
  },
});
