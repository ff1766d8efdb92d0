import { defineRule } from "../../src";
import { poolCreation } from "../shared/state";

const ENOUGH_POOLS = 16;

export default defineRule({
  name: "pool-per-frame",
  ids: ["ADVICE-vkpool-pool-per-frame"],
  severity: "performance",
  enabledBy: "pool_advice",
  summary: "pools are created and destroyed frame after frame",
  explanation: `A pool exists to keep memory from one frame to the next. Reported once, when ${ENOUGH_POOLS} pools from one line have each been used and destroyed within a few submits.`,
  help: "keep one pool for each frame in flight, and recycle it with vkResetCommandPool",
  vkDestroyCommandPool({ pool }, report) {
    if (pool?.usage.shortLivedSiblings !== ENOUGH_POOLS) return;
    report({
      message: `${ENOUGH_POOLS} pools from one line were each destroyed within a few submits`,
      related: [poolCreation(pool)],
    });
  },
});
