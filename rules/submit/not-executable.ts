import {
  analysis,
  defineRule,
  type BufferFacts,
  type CommandBuffer,
  type Problem,
  type VulkanObject,
} from "../../src";
import { explainState, isUsable } from "../shared/state";
import { executed, idFor, submitted } from "../shared/submit";

const EXECUTE = "VUID-vkCmdExecuteCommands-pCommandBuffers-00089";
const SUBMIT = [
  "VUID-vkQueueSubmit-pCommandBuffers-00070",
  "VUID-vkQueueSubmit2-commandBuffer-03874",
] as const;
const SUBMIT_SECONDARY = [
  "VUID-vkQueueSubmit-pCommandBuffers-00072",
  "VUID-vkQueueSubmit2-commandBuffer-03876",
] as const;

function describe(
  buffer: CommandBuffer,
  action: string,
  context: VulkanObject | undefined,
): Problem {
  const { reason, objects = [], ...explanation } = explainState(buffer);
  return {
    message: `${buffer.label} is ${action}, but ${reason}`,
    objects: [...objects, context],
    ...explanation,
  };
}

const isAtFault = (buffer: CommandBuffer): boolean => !isUsable(buffer) && !buffer.excused;

const mayBeUnusable = (buffer: BufferFacts | undefined): boolean =>
  buffer !== undefined && buffer.state !== "executable";

export default defineRule({
  name: "not-executable",
  ids: [EXECUTE, ...SUBMIT, ...SUBMIT_SECONDARY],
  summary:
    "a command buffer is submitted or executed, but is not fully recorded or no longer valid",
  explanation:
    "Only an ended buffer can run. It stops being valid after its one submission if it was begun with ONE_TIME_SUBMIT, when a secondary that it executes is reset, recorded again or freed, when an object that it uses is destroyed, and when a descriptor set that it has bound is updated.",
  help: "record and end the buffer first",
  when: {
    vkCmdExecuteCommands: ({ secondary }) => mayBeUnusable(secondary),
    vkQueueSubmit: ({ buffer }) => mayBeUnusable(buffer),
  },
  vkCmdExecuteCommands(call, report) {
    for (const { buffer, at } of executed(call)) {
      // wrong-level reports a primary, whatever its state.
      if (buffer.level === "secondary" && isAtFault(buffer))
        report({ id: EXECUTE, at, ...describe(buffer, "executed", call.buffer) });
    }
  },
  vkQueueSubmit(call, report) {
    for (const { buffer, at } of submitted(call)) {
      if (buffer.excused) continue;
      if (isAtFault(buffer))
        report({ id: idFor(call, SUBMIT), at, ...describe(buffer, "submitted", call.queue) });
      // One is enough: a reset of their pool spoils all of them at once.
      const secondary = [...analysis.allSecondaries(buffer)].find(isAtFault);
      if (secondary) {
        report({
          id: idFor(call, SUBMIT_SECONDARY),
          at,
          ...describe(secondary, `submitted as part of ${buffer.label}`, buffer),
        });
      }
    }
  },
});
