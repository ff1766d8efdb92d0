// Descriptor sets and device addresses.
import type { Interception } from "./interception";

// prettier-ignore
export const DESCRIPTOR_CALLS = {
  vkUpdateDescriptorSets:            { timing: "Judged", body: "Update", hooks: { describe: "describe_update", apply: "apply_update" } },
  vkUpdateDescriptorSetWithTemplate: { timing: "Judged", body: "Update", hooks: { describe: "describe_update", apply: "apply_update" } },
  // The program writes such a set directly.
  vkGetDescriptorSetHostMappingVALVE: { timing: "Judged", body: "Update", hooks: { describe: "describe_update", apply: "apply_update" } },
  vkResetDescriptorPool:             { timing: "Judged", body: "Destruction", hooks: { describe: "describe_destruction", apply: "apply_reset_descriptor_pool" } },
  vkGetBufferDeviceAddress:          { timing: "After", body: "Address", hooks: { filter: "filter_address", apply: "apply_address" }, withoutLine: true },
} as const satisfies Record<string, Interception>;
