import type { Device, Problem } from "../../src";

/** Points at the device's creation, where the feature would be enabled. */
export function missingFeature(
  device: Device,
  feature: string,
  alternative: string,
): Pick<Problem, "related" | "help"> {
  return {
    related: [{ label: `device created without \`${feature}\``, call: device.createdBy }],
    help: `enable \`${feature}\` when creating the device, or ${alternative}`,
  };
}
