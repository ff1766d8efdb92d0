import { defineRule, type CommandBuffer, type Related } from "../../src";
import { executed, idFor, submitted } from "../shared/submit";

const EXECUTE = "VUID-vkCmdExecuteCommands-pCommandBuffers-00088";
const SUBMIT = [
  "VUID-VkSubmitInfo-pCommandBuffers-00075",
  "VUID-VkCommandBufferSubmitInfo-commandBuffer-03890",
] as const;

const allocation = (buffer: CommandBuffer): Related[] => [
  { label: `allocated as a ${buffer.level}`, call: buffer.allocatedBy },
];

export default defineRule({
  name: "wrong-level",
  ids: [EXECUTE, ...SUBMIT],
  summary: "a primary is executed, or a secondary is submitted",
  explanation: "Queues take primaries, and vkCmdExecuteCommands takes secondaries.",
  help: "allocate the buffer with the other level",
  when: {
    vkCmdExecuteCommands: ({ secondary }) => secondary?.level === "primary",
    vkQueueSubmit: ({ buffer, isSubmittedIndirectly }) =>
      buffer?.level === "secondary" && !isSubmittedIndirectly,
  },
  vkCmdExecuteCommands(call, report) {
    for (const { buffer, at } of executed(call)) {
      if (buffer.level === "secondary") continue;
      report({
        id: EXECUTE,
        at,
        message: `${buffer.label} is executed, but is a primary`,
        objects: [buffer, call.buffer],
        related: allocation(buffer),
      });
    }
  },
  vkQueueSubmit(call, report) {
    for (const { buffer, at } of submitted(call)) {
      if (buffer.level === "primary") continue;
      report({
        id: idFor(call, SUBMIT),
        at,
        message: `${buffer.label} is submitted, but is a secondary`,
        objects: [buffer, call.queue],
        related: allocation(buffer),
        help: "execute it from a primary with vkCmdExecuteCommands, or allocate it as a primary",
      });
    }
  },
});
