// Two rules of a team's own. Try: vkpool run --rules examples/house-rules.ts -- ./your-program
import { PoolFlag, defineRule } from "vkpool";

export const namedBuffers = defineRule({
  name: "named-buffers",
  severity: "warning",
  summary: "a command buffer is submitted without a debug name",
  help: "name it with vkSetDebugUtilsObjectNameEXT, so that captures and findings are readable",
  vkQueueSubmit({ batches }, report) {
    for (const buffer of batches.flatMap((batch) => batch.buffers)) {
      if (!buffer || buffer.name !== undefined) continue;
      report({
        message: `${buffer.label} is submitted without a name`,
        objects: [buffer],
        related: [{ label: "allocated", call: buffer.allocatedBy }],
      });
    }
  },
});

const allowsSingleResets = (flags = 0): boolean => (flags & PoolFlag.ResetCommandBuffer) !== 0;

export const wholePoolResets = defineRule({
  name: "whole-pool-resets",
  summary: "a pool allows resetting single buffers",
  help: "keep one pool for each frame in flight, and reset it whole",
  // Optional: with this, creating any other pool need not wait for the rule.
  when: { vkCreateCommandPool: ({ createInfo }) => allowsSingleResets(createInfo?.flags) },
  vkCreateCommandPool({ createInfo }, report) {
    if (allowsSingleResets(createInfo?.flags)) {
      report({ at: "pCreateInfo->flags", message: "pool created with RESET_COMMAND_BUFFER" });
    }
  },
});

export default [namedBuffers, wholePoolResets];
