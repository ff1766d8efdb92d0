import { defineRule, type Device } from "../../src";
import { hasFault } from "../shared/preconditions";

type Leaked = Device["undestroyed"][number];

export default defineRule({
  name: "object-outlives-device",
  ids: ["VUID-vkDestroyDevice-device-05137"],
  summary: "a device is destroyed while objects of it are alive",
  explanation:
    "Destroying a device does not destroy what was created on it. Objects that one line created are reported together. A callback cannot refuse this call.",
  help: "destroy or free each of them before vkDestroyDevice",
  when: { vkDestroyDevice: hasFault },
  vkDestroyDevice({ device }, report) {
    const byLine = new Map<string, { first: Leaked; count: number }>();
    for (const object of device.undestroyed) {
      const { address, stack } = object.createdBy;
      const line = `${object.kind} ${stack?.join() ?? address}`;
      const group = byLine.get(line);
      if (group) group.count++;
      else byLine.set(line, { first: object, count: 1 });
    }
    for (const { first, count } of byLine.values()) {
      const rest = count > 1 ? `and ${count - 1} more from the same line are` : "is";
      report({
        message: `${device.label} destroyed while ${first.label} ${rest} alive`,
        objects: [first, device],
        related: [{ label: "created", call: first.createdBy }],
      });
    }
  },
});
