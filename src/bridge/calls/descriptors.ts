// Descriptor sets and device addresses.
import type { Interception } from "./interception";

// prettier-ignore
export const DESCRIPTOR_CALLS = {
  vkUpdateDescriptorSets:            { timing: "Judged", body: "Update", capture: "capture_update(&call, to, $descriptorWriteCount, $pDescriptorWrites, $descriptorCopyCount, $pDescriptorCopies);", hooks: "describe_update apply_update" },
  vkUpdateDescriptorSetWithTemplate: { timing: "Judged", body: "Update", capture: "capture_template_update(&call, to, $descriptorSet, $descriptorUpdateTemplate, $pData);", hooks: "describe_update apply_update" },
  // The program writes such a set directly.
  vkGetDescriptorSetHostMappingVALVE: { timing: "Judged", body: "Update", capture: "to->unread_set = $descriptorSet;", hooks: "describe_update apply_update" },
  vkResetDescriptorPool:             { timing: "Judged", body: "Destruction", capture: "capture_destruction(&call, to, OBJECT_TYPE_VkDescriptorPool, &$descriptorPool, 1);", hooks: "describe_destruction apply_reset_descriptor_pool" },
  vkGetBufferDeviceAddress:          { timing: "After", body: "Address", capture: "*to = (WireAddress){$pInfo->buffer, value};", hooks: "filter_address apply_address", withoutLine: true },
} as const satisfies Record<string, Interception>;
