import { defineRule } from "../src/engine/rule";
import { UsageFlag } from "../src/vulkan/constants";

const BOTH = UsageFlag.OneTimeSubmit | UsageFlag.SimultaneousUse;

export default defineRule({
  name: "one-time-and-simultaneous",
  ids: ["VUID-vkBeginCommandBuffer-commandBuffer-02840"],
  summary: "a primary is begun both for one submit and for simultaneous use",
  explanation: "A primary that is submitted once cannot be in flight twice.",
  help: "keep only one of the two flags",
  vkBeginCommandBuffer({ buffer, beginInfo }, report) {
    if (buffer.level !== "primary" || ((beginInfo?.flags ?? 0) & BOTH) !== BOTH) return;
    report({
      at: "pBeginInfo->flags",
      message: `primary ${buffer.label} is begun with both ONE_TIME_SUBMIT and SIMULTANEOUS_USE`,
    });
  },
});
