import { defineRule } from "../../src";
import { explainPending } from "../shared/pending";

export default defineRule({
  name: "free-while-pending",
  ids: ["VUID-vkFreeCommandBuffers-pCommandBuffers-00047"],
  summary: "a command buffer is freed while it is pending",
  explanation:
    "The GPU may still be reading it. Work counts as pending until the program has seen it finish.",
  help: "wait for the submission first",
  when: { vkFreeCommandBuffers: (key) => key.buffer !== undefined && key.isPending },
  vkFreeCommandBuffers({ device, buffers }, report) {
    if (device.isLost) return;
    buffers.forEach((buffer, index) => {
      if (buffer?.state !== "pending") return;
      report({
        at: `pCommandBuffers[${index}]`,
        message: `${buffer.label} freed while still pending`,
        ...explainPending(buffer),
      });
    });
  },
});
