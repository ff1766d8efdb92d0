import { defineRule } from "../../src";
import { hasFault } from "../shared/preconditions";
import { poolCreation } from "../shared/state";

export default defineRule({
  name: "pool-outlives-device",
  ids: ["VUID-vkDestroyDevice-device-05137"],
  summary: "a device is destroyed while one of its pools is alive",
  explanation:
    "Destroying a device does not destroy its pools. A callback cannot refuse this call.",
  help: "call vkDestroyCommandPool before vkDestroyDevice",
  when: { vkDestroyDevice: hasFault },
  vkDestroyDevice({ device }, report) {
    for (const pool of [...device.pools].sort((a, b) => a.createdBy.number - b.createdBy.number)) {
      report({
        message: `${device.label} destroyed while ${pool.label} is alive`,
        objects: [pool, device],
        related: [poolCreation(pool)],
      });
    }
  },
});
