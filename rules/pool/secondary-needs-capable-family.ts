import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import { Level, QueueFlag } from "../../src/vulkan/constants";
import { describeFamily } from "../shared/families";
import { poolCreation } from "../shared/state";
import { familyLacks } from "../shared/preconditions";

const CAPABLE = QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer;

export default defineBuiltInRule({
  name: "secondary-needs-capable-family",
  ids: ["VUID-VkCommandBufferAllocateInfo-level-09660"],
  summary: "a secondary from a pool whose queue family cannot execute secondaries",
  explanation: "vkCmdExecuteCommands needs a graphics, compute or transfer queue.",
  help: "allocate a primary, or use a pool of another family",
  when: {
    vkAllocateCommandBuffers: ({ pool, allocateInfo }) =>
      allocateInfo?.level === Level.Secondary && familyLacks(pool, CAPABLE),
  },
  vkAllocateCommandBuffers({ pool }, report) {
    if (!pool?.family) return;
    report({
      at: "pAllocateInfo->level",
      message: `a secondary is allocated from ${pool.label}, whose queue family supports none of graphics, compute and transfer`,
      related: [poolCreation(pool)],
      notes: [describeFamily(pool.family)],
    });
  },
});
