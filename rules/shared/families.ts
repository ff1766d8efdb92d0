import { wording, type Device, type QueueFamily } from "../../src";

export const showQueueFlags = (flags: number, separator = ", "): string =>
  flags === 0
    ? "nothing"
    : wording.showFlags("VkQueueFlagBits", flags, separator).replace(/VK_QUEUE_|_BIT/g, "");

export const describeFamily = (family: QueueFamily): string =>
  `queue family ${family.index} supports ${showQueueFlags(family.flags)}`;

/** Advice on where to create the pool, given the queue flags of which one is needed. */
export function useFamilyWith(device: Device, flags: number): string {
  const fitting = device.families.filter((family) => family.queueCount > 0 && family.flags & flags);
  return fitting.length > 0
    ? `use a pool created for queue family ${fitting.map((family) => family.index).join(" or ")}`
    : `create the device with a queue that supports ${showQueueFlags(flags, " or ")}, and a pool for its family`;
}
