import {
  PoolFlag,
  defineRule,
  type BufferFacts,
  type CommandBuffer,
  type Problem,
} from "../../src";
import { poolCreation } from "../shared/state";
import { executed, idFor, submitted } from "../shared/submit";
import { hasFlag } from "../shared/preconditions";

const IN_PROTECTED_BUFFER = "VUID-vkCmdExecuteCommands-commandBuffer-01820";
const IN_PLAIN_BUFFER = "VUID-vkCmdExecuteCommands-commandBuffer-01821";
const IN_PROTECTED_BATCH = [
  "VUID-VkSubmitInfo-pNext-04148",
  "VUID-VkSubmitInfo2-flags-03886",
] as const;
const IN_PLAIN_BATCH = ["VUID-VkSubmitInfo-pNext-04120", "VUID-VkSubmitInfo2-flags-03887"] as const;

/** A protected pool without the feature was reported when it was created. */
const isProtected = ({ pool }: CommandBuffer): boolean =>
  (pool.flags & PoolFlag.Protected) !== 0 && pool.device.features.has("protectedMemory");
const word = (protection: boolean): string => (protection ? "protected" : "unprotected");

function describe(buffer: CommandBuffer, place: string): Problem {
  const own = word(isProtected(buffer));
  return {
    message: `${buffer.label} is ${own}, but is ${place}`,
    objects: [buffer, buffer.pool],
    related: [poolCreation(buffer.pool, `pool created ${own}`)],
  };
}

const differsInProtection = (buffer: BufferFacts | undefined, wanted: boolean): boolean =>
  buffer !== undefined && hasFlag(buffer.pool.flags, PoolFlag.Protected) !== wanted;

export default defineRule({
  name: "protection-mismatch",
  ids: [IN_PROTECTED_BUFFER, IN_PLAIN_BUFFER, ...IN_PROTECTED_BATCH, ...IN_PLAIN_BATCH],
  summary: "protected and unprotected work are mixed",
  explanation:
    "A buffer is protected if its pool is. It must match its batch, and, unless the driver has `protectedNoFault`, the buffer that executes it.",
  help: "keep protected buffers in protected primaries and batches, and unprotected ones out of them",
  when: {
    vkCmdExecuteCommands: ({ device, buffer, secondary }) =>
      !device.protectedNoFault &&
      differsInProtection(secondary, hasFlag(buffer.pool.flags, PoolFlag.Protected)),
    vkQueueSubmit: (key) =>
      !key.isSubmittedIndirectly && differsInProtection(key.buffer, key.isInProtectedBatch),
  },
  vkCmdExecuteCommands(call, report) {
    const wanted = isProtected(call.buffer);
    for (const { buffer, at } of call.device.protectedNoFault ? [] : executed(call)) {
      if (isProtected(buffer) === wanted) continue;
      report({
        id: wanted ? IN_PROTECTED_BUFFER : IN_PLAIN_BUFFER,
        at,
        ...describe(buffer, `executed by the ${word(wanted)} ${call.buffer.label}`),
      });
    }
  },
  vkQueueSubmit(call, report) {
    for (const { buffer, batch, at } of submitted(call)) {
      if (batch.isProtected ? buffer.pool.flags & PoolFlag.Protected : !isProtected(buffer))
        continue;
      const id = idFor(call, batch.isProtected ? IN_PROTECTED_BATCH : IN_PLAIN_BATCH);
      report({
        id,
        at,
        ...describe(buffer, `submitted in a batch that is ${word(batch.isProtected)}`),
      });
    }
  },
});
