import { defineRule } from "../../src";

export default defineRule({
  name: "free-from-wrong-pool",
  ids: ["VUID-vkFreeCommandBuffers-pCommandBuffers-parent"],
  summary: "a command buffer is freed to a pool that it did not come from",
  explanation: "A buffer's memory belongs to the pool that it was allocated from.",
  help: "pass the pool that the buffer was allocated from",
  when: { vkFreeCommandBuffers: ({ isFromOtherPool }) => isFromOtherPool },
  vkFreeCommandBuffers({ pool, buffers }, report) {
    buffers.forEach((buffer, index) => {
      // A pool without a handle stands in for one that was already reported as invalid.
      if (!pool || !buffer || buffer.pool === pool || buffer.pool.handle === 0n) return;
      report({
        at: `pCommandBuffers[${index}]`,
        message: `${buffer.label} is freed to ${pool.label}, but came from ${buffer.pool.label}`,
        objects: [buffer, pool, buffer.pool],
        related: [{ label: "allocated", call: buffer.allocatedBy }],
      });
    });
  },
});
