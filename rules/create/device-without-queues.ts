import { defineRule, type CacheKey, type Call, type Report } from "../../src";

function check(
  { event, device }: Call<"vkCreateCommandPool" | "vkAllocateCommandBuffers">,
  report: Report,
): void {
  if (device.queueCount > 0) return;
  report({
    id: `VUID-${event}-device-queuecount`,
    at: "device",
    message: `${device.label} was created with no queues, and so cannot have command pools or buffers`,
    objects: [device],
    related: [{ label: "device created", call: device.createdBy }],
  });
}

const hasNoQueues = ({ device }: CacheKey): boolean => device.queueCount === 0;

export default defineRule({
  name: "device-without-queues",
  ids: [
    "VUID-vkCreateCommandPool-device-queuecount",
    "VUID-vkAllocateCommandBuffers-device-queuecount",
  ],
  summary: "a pool or buffer on a device that has no queues",
  explanation: "A device without queues serves only to compile pipelines.",
  help: "request at least one queue in VkDeviceCreateInfo::pQueueCreateInfos",
  when: { vkCreateCommandPool: hasNoQueues, vkAllocateCommandBuffers: hasNoQueues },
  vkCreateCommandPool: check,
  vkAllocateCommandBuffers: check,
});
