import { PoolFlag, defineRule } from "../../src";
import { poolCreation } from "../shared/state";

export default defineRule({
  name: "unused-reset-flag",
  ids: ["ADVICE-vkpool-unused-reset-flag"],
  severity: "performance",
  enabledBy: "pool_advice",
  summary: "a pool allows resetting single buffers, but none ever was",
  explanation:
    "Without the flag, some drivers can serve all of a pool's buffers from one block of memory.",
  help: "create the pool without VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT",
  vkDestroyCommandPool({ pool }, report) {
    if (
      !pool ||
      !(pool.flags & PoolFlag.ResetCommandBuffer) ||
      pool.usage.recordings === 0 ||
      pool.usage.singleResets > 0
    )
      return;
    report({
      message: `${pool.label} has the reset flag, but none of its buffers was reset on its own`,
      related: [poolCreation(pool)],
    });
  },
});
