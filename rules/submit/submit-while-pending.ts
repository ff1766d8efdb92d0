import { analysis, defineRule, type CommandBuffer, type Problem } from "../../src";
import { explainPending } from "../shared/pending";
import {
  ONE_TIME_BIT,
  begunForOneTime,
  begunWithout,
  isSimultaneous,
  isUsable,
} from "../shared/state";
import { idFor, submitted } from "../shared/submit";
import { hidesItsRecording, isUsedTwice } from "../shared/preconditions";

const PRIMARY = [
  "VUID-vkQueueSubmit-pCommandBuffers-00071",
  "VUID-vkQueueSubmit2-commandBuffer-03875",
] as const;
const SECONDARY = [
  "VUID-vkQueueSubmit-pCommandBuffers-00073",
  "VUID-vkQueueSubmit2-commandBuffer-03877",
] as const;
const ALTERNATIVE = "begin it with VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT";

/** `earlier` is where the same call has submitted the buffer already. */
function describe(
  buffer: CommandBuffer,
  action: string,
  earlier: string | undefined,
): Problem | undefined {
  if (isSimultaneous(buffer) || !isUsable(buffer)) return undefined;
  const begun = begunWithout(buffer, "SIMULTANEOUS_USE");
  if (earlier !== undefined) {
    return {
      message: `${buffer.label} ${action} twice in one call`,
      objects: [buffer],
      related: begun,
      notes: [`it is already pending from ${earlier}`],
      help: `submit it once, or ${ALTERNATIVE}`,
    };
  }
  if (buffer.state !== "pending") return undefined;
  const { related = [], ...explanation } = explainPending(buffer, ALTERNATIVE);
  // Waiting would only turn this finding into one about an invalid buffer.
  const oneTime = [buffer, ...analysis.allSecondaries(buffer)].find(
    (each) => begunForOneTime(each).length > 0,
  );
  if (oneTime) {
    return {
      ...explanation,
      message: `${buffer.label} ${action} again while still pending`,
      related: [...related, ...begunForOneTime(oneTime)],
      notes: [
        ...(explanation.notes ?? []),
        `${oneTime.label} was recorded with ONE_TIME_SUBMIT, so it cannot run again even after a wait`,
      ],
      help: `wait for the submission, and then record again, or begin ${oneTime.label} without ${ONE_TIME_BIT}`,
    };
  }
  return {
    message: `${buffer.label} ${action} again while still pending`,
    related: [...related, ...begun],
    ...explanation,
  };
}

export default defineRule({
  name: "submit-while-pending",
  ids: [...PRIMARY, ...SECONDARY],
  summary: "a command buffer is submitted while it is pending, without SIMULTANEOUS_USE",
  explanation:
    "Without that flag a driver may change the buffer as it runs. The same holds for each secondary that a submitted buffer executes.",
  help: `wait for the earlier submission, or ${ALTERNATIVE}`,
  when: { vkQueueSubmit: (key) => isUsedTwice(key.buffer, key) || hidesItsRecording(key.buffer) },
  vkQueueSubmit(call, report) {
    const seen = new Map<CommandBuffer, string>();
    for (const { buffer, at } of submitted(call)) {
      const problem = describe(buffer, "submitted", seen.get(buffer));
      seen.set(buffer, at);
      if (problem) report({ id: idFor(call, PRIMARY), at, ...problem });
      // Its secondaries are pending for the same reason, or are no longer those that it recorded.
      if (problem || buffer.invalidation?.cause === "secondary-changed") continue;
      for (const secondary of analysis.allSecondaries(buffer)) {
        const nested = describe(
          secondary,
          `submitted as part of ${buffer.label}`,
          seen.get(secondary),
        );
        seen.set(secondary, at);
        if (nested) report({ id: idFor(call, SECONDARY), at, ...nested });
      }
    }
  },
});
