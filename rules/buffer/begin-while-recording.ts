import { PoolFlag, defineRule } from "../../src";
import { explainState } from "../shared/state";

const WARNING = "WARNING-vkpool-begin-while-recording";

export default defineRule({
  name: "begin-while-recording",
  ids: ["VUID-vkBeginCommandBuffer-commandBuffer-00049", WARNING],
  summary: "a command buffer is begun while it is already recording",
  explanation:
    "If its pool has the reset flag, the specification both allows and forbids this. It is then a warning, because the commands recorded so far are lost.",
  help: "remove one of the two calls, or end the buffer in between; to start over on purpose, reset it first",
  when: { vkBeginCommandBuffer: ({ buffer }) => buffer.state === "recording" },
  vkBeginCommandBuffer({ buffer }, report) {
    if (buffer.state !== "recording") return;
    const resettable = buffer.pool.flags & PoolFlag.ResetCommandBuffer;
    report({
      message: `${buffer.label} begun again while still recording${resettable ? ", which discards its commands" : ""}`,
      related: explainState(buffer).related,
      ...(resettable ? { id: WARNING, severity: "warning" } : {}),
    });
  },
});
