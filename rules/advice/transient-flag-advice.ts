import { PoolFlag, defineRule } from "../../src";
import { poolCreation } from "../shared/state";

// Lives are counted in the device's submits.
const LONG_LIFE = 32;
const SHORT_LIFE = 8;
const ENOUGH_RECORDINGS = 16;

const NEEDLESS = "ADVICE-vkpool-transient-flag-misleads";
const MISSING = "ADVICE-vkpool-transient-flag-missing";

export default defineRule({
  name: "transient-flag-advice",
  ids: [NEEDLESS, MISSING],
  severity: "performance",
  enabledBy: "pool_advice",
  summary: "a pool's TRANSIENT flag does not match how long its recordings lived",
  explanation: `Drivers may choose how to allocate by this flag. A recording lives from its begin until it is reset, begun again or freed: long if for ${LONG_LIFE} submits of the device or more, short if for at most ${SHORT_LIFE}.`,
  help: "set VK_COMMAND_POOL_CREATE_TRANSIENT_BIT only on pools whose buffers are soon reset or freed",
  vkDestroyCommandPool({ device, pool }, report) {
    if (!pool) return;
    const longest = [...pool.usedBuffers].reduce(
      (life, buffer) => Math.max(life, device.submitCount - buffer.begunAtSubmit),
      pool.usage.longestFinishedLife,
    );
    const related = [poolCreation(pool)];
    if (pool.flags & PoolFlag.Transient) {
      if (longest < LONG_LIFE) return;
      report({
        id: NEEDLESS,
        related,
        message: `${pool.label} is TRANSIENT, but one of its recordings lived for ${longest} submits`,
      });
    } else if (
      longest <= SHORT_LIFE &&
      pool.usage.recordings >= ENOUGH_RECORDINGS &&
      device.submitCount >= ENOUGH_RECORDINGS
    ) {
      report({
        id: MISSING,
        related,
        message: `${pool.label} is not TRANSIENT, but all of its ${pool.usage.recordings} recordings were short-lived`,
        help: "create the pool with VK_COMMAND_POOL_CREATE_TRANSIENT_BIT",
      });
    }
  },
});
