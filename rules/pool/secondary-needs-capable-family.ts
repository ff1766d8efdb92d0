import { Level, QueueFlag, defineRule } from "../../src";
import { describeFamily } from "../shared/families";
import { poolCreation } from "../shared/state";
import { familyLacks, type KeyOrCall } from "../shared/preconditions";

const CAPABLE = QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer;

const cannotBeExecuted = ({ pool, allocateInfo }: KeyOrCall<"vkAllocateCommandBuffers">): boolean =>
  allocateInfo?.level === Level.Secondary && familyLacks(pool, CAPABLE);

export default defineRule({
  name: "secondary-needs-capable-family",
  ids: ["VUID-VkCommandBufferAllocateInfo-level-09660"],
  summary: "a secondary from a pool whose queue family cannot execute secondaries",
  explanation: "vkCmdExecuteCommands needs a graphics, compute or transfer queue.",
  help: "allocate a primary, or use a pool of another family",
  when: {
    vkAllocateCommandBuffers: cannotBeExecuted,
  },
  vkAllocateCommandBuffers(call, report) {
    if (!cannotBeExecuted(call)) return;
    const { pool } = call;
    if (!pool?.family) return;
    report({
      at: "pAllocateInfo->level",
      message: `a secondary is allocated from ${pool.label}, whose queue family supports none of graphics, compute and transfer`,
      related: [poolCreation(pool)],
      notes: [describeFamily(pool.family)],
    });
  },
});
