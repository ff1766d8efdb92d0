import { defineRule } from "../../src";
import { explainPending } from "../shared/pending";
import { isPending } from "../shared/preconditions";

export default defineRule({
  name: "reset-while-pending",
  ids: ["VUID-vkResetCommandBuffer-commandBuffer-00045"],
  summary: "a command buffer is reset while it is pending",
  explanation:
    "The GPU may still be reading it. A fence covers its own submission and earlier ones on the queue, never later ones.",
  help: "wait for the submission first",
  when: { vkResetCommandBuffer: isPending },
  vkResetCommandBuffer({ buffer }, report) {
    if (buffer.state !== "pending") return;
    report({ message: `${buffer.label} reset while still pending`, ...explainPending(buffer) });
  },
});
