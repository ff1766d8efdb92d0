import { defineRule } from "../../src";
import { explainPending } from "../shared/pending";
import { isPending } from "../shared/preconditions";

export default defineRule({
  name: "begin-while-pending",
  ids: ["VUID-vkBeginCommandBuffer-commandBuffer-00049"],
  summary: "a command buffer is begun again while it is pending",
  explanation:
    "Beginning discards the commands that the GPU may still be running. Work counts as pending until the program has seen it finish, however quick the GPU was.",
  help: "wait for the submission first, or keep one command buffer per frame in flight",
  when: { vkBeginCommandBuffer: isPending },
  vkBeginCommandBuffer({ buffer }, report) {
    if (buffer.state !== "pending") return;
    report({
      message: `${buffer.label} begun again while still pending`,
      ...explainPending(buffer, "keep one command buffer per frame in flight"),
    });
  },
});
