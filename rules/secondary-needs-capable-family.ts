import { defineRule } from "../src/engine/rule";
import { Level, QueueFlag } from "../src/vulkan/constants";
import { describeFamily } from "./shared/families";
import { poolCreation } from "./shared/state";

const CAPABLE = QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer;

export default defineRule({
  name: "secondary-needs-capable-family",
  ids: ["VUID-VkCommandBufferAllocateInfo-level-09660"],
  summary: "a secondary from a pool whose queue family cannot execute secondaries",
  explanation: "vkCmdExecuteCommands needs a graphics, compute or transfer queue.",
  help: "allocate a primary, or use a pool of another family",
  vkAllocateCommandBuffers({ pool, allocateInfo }, report) {
    if (allocateInfo?.level !== Level.Secondary || !pool?.family || pool.family.flags & CAPABLE)
      return;
    report({
      at: "pAllocateInfo->level",
      message: `a secondary is allocated from ${pool.label}, whose queue family supports none of graphics, compute and transfer`,
      related: [poolCreation(pool)],
      notes: [describeFamily(pool.family)],
    });
  },
});
