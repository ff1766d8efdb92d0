import type { VulkanObject } from "../model/api/views";
import { TrackedObject } from "../model/objects/object";
import { ObjectType } from "../vulkan/constants";

interface VulkanType {
  readonly name: string;
  readonly value: number;
}

const BY_KIND: Record<string, VulkanType | undefined> = {
  device: { name: "VkDevice", value: ObjectType.Device },
  queue: { name: "VkQueue", value: ObjectType.Queue },
  "command pool": { name: "VkCommandPool", value: ObjectType.CommandPool },
  "command buffer": { name: "VkCommandBuffer", value: ObjectType.CommandBuffer },
  fence: { name: "VkFence", value: ObjectType.Fence },
  semaphore: { name: "VkSemaphore", value: ObjectType.Semaphore },
};

export function typeOf(object: VulkanObject): VulkanType {
  if (object instanceof TrackedObject) return object.objectType;
  // A user's rule may report anything as an object.
  return BY_KIND[object.kind] ?? { name: "unknown", value: 0 };
}
