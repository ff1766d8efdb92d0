import {
  defineRule,
  type BufferFacts,
  type CommandBuffer,
  type Problem,
  type VulkanObject,
} from "../../src";
import { poolCreation } from "../shared/state";
import { executed, idFor, submitted } from "../shared/submit";

const EXECUTE = "VUID-vkCmdExecuteCommands-pCommandBuffers-00094";
const SUBMIT = [
  "VUID-vkQueueSubmit-pCommandBuffers-00074",
  "VUID-vkQueueSubmit2-commandBuffer-03878",
] as const;

function describe(
  buffer: CommandBuffer,
  action: string,
  target: VulkanObject,
  wanted: number | undefined,
): Problem | undefined {
  const actual = buffer.pool.family?.index;
  if (actual === undefined || wanted === undefined || actual === wanted) return undefined;
  return {
    message: `${buffer.label} is for queue family ${actual}, but is ${action} ${target.label} of family ${wanted}`,
    objects: [buffer, target, buffer.pool],
    related: [poolCreation(buffer.pool, `pool created for family ${actual}`)],
    help: `allocate it from a pool created for family ${wanted}, or use a ${target.kind} of family ${actual}`,
  };
}

const isForOtherFamily = (buffer: BufferFacts | undefined, family: number | undefined): boolean =>
  buffer !== undefined && buffer.pool.family?.index !== family;

export default defineRule({
  name: "queue-family-mismatch",
  ids: [EXECUTE, ...SUBMIT],
  summary: "a command buffer is used with another queue family than its pool's",
  explanation: "Commands are encoded for one family, even where two families have the same flags.",
  help: "keep one pool for each queue family",
  when: {
    vkCmdExecuteCommands: ({ buffer, secondary }) =>
      isForOtherFamily(secondary, buffer.pool.family?.index),
    vkQueueSubmit: ({ buffer, queue }) => isForOtherFamily(buffer, queue?.familyIndex),
  },
  vkCmdExecuteCommands(call, report) {
    for (const { buffer, at } of executed(call)) {
      const problem = describe(buffer, "executed by", call.buffer, call.buffer.pool.family?.index);
      if (problem) report({ id: EXECUTE, at, ...problem });
    }
  },
  vkQueueSubmit(call, report) {
    const { queue } = call;
    for (const { buffer, at } of submitted(call)) {
      const problem = queue && describe(buffer, "submitted to", queue, queue.familyIndex);
      if (problem) report({ id: idFor(call, SUBMIT), at, ...problem });
    }
  },
});
