import { defineRule, type CommandBuffer } from "../../src";
import { explainPending } from "../shared/pending";
import { begunWithout, isSimultaneous } from "../shared/state";
import { executed } from "../shared/submit";
import { isUsedTwice } from "../shared/preconditions";

const PENDING = "VUID-vkCmdExecuteCommands-pCommandBuffers-00091";
const RECORDED = "VUID-vkCmdExecuteCommands-pCommandBuffers-00092";
const LISTED = "VUID-vkCmdExecuteCommands-pCommandBuffers-00093";
const ALTERNATIVE = "begin it with VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT";

export default defineRule({
  name: "secondary-not-simultaneous",
  ids: [PENDING, RECORDED, LISTED],
  summary: "a secondary without SIMULTANEOUS_USE is executed twice, or while it is pending",
  explanation:
    "Without that flag a driver may patch the secondary for the one place where it runs.",
  help: `execute it once, or ${ALTERNATIVE}`,
  when: { vkCmdExecuteCommands: (key) => isUsedTwice(key.secondary, key) },
  vkCmdExecuteCommands(call, report) {
    const seen = new Map<CommandBuffer, string>();
    for (const { buffer, at } of executed(call)) {
      if (buffer.level !== "secondary" || isSimultaneous(buffer)) continue;
      const common = {
        at,
        objects: [buffer, call.buffer],
        related: begunWithout(buffer, "SIMULTANEOUS_USE"),
      };
      const listedAt = seen.get(buffer);
      seen.set(buffer, listedAt ?? at);
      if (listedAt !== undefined) {
        report({
          ...common,
          id: LISTED,
          message: `${buffer.label} is listed twice, the first time as ${listedAt}`,
        });
        continue;
      }
      const earlier = call.buffer.secondaries.get(buffer);
      // A buffer that is not recording has no earlier execution to clash with.
      if (earlier && call.buffer.state === "recording") {
        const related = [{ label: "first executed", call: earlier }, ...common.related];
        report({
          ...common,
          id: RECORDED,
          message: `${buffer.label} is executed a second time by ${call.buffer.label}`,
          related,
        });
      }
      if (buffer.state === "pending") {
        report({
          id: PENDING,
          at,
          message: `${buffer.label} executed again while still pending`,
          ...explainPending(buffer, ALTERNATIVE),
        });
      }
    }
  },
});
