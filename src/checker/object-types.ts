import type { VulkanObject } from "../model/api/views";
import { TrackedObject } from "../model/objects/object";
import { ObjectType } from "../vulkan/constants";
import { OBJECT_TYPES } from "../vulkan/objects";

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

const OUTSIDE_DEVICES: readonly VulkanType[] = [
  { name: "VkInstance", value: 1 },
  { name: "VkPhysicalDevice", value: 2 },
];

/** An object that another layer names. Its `kind` is the name of its type. */
export function foreignObject(object: {
  type: number;
  handle: bigint;
  name: string;
}): VulkanObject {
  const types = [...OBJECT_TYPES, ...Object.values(BY_KIND), ...OUTSIDE_DEVICES];
  const kind = types.find((type) => type?.value === object.type)?.name ?? "unknown";
  return { kind, handle: object.handle, name: object.name || undefined, label: kind };
}

export function typeOf(object: VulkanObject): VulkanType {
  if (object instanceof TrackedObject) return object.objectType;
  // A user's rule may report anything as an object.
  return (
    BY_KIND[object.kind] ?? {
      name: object.kind.startsWith("Vk") ? object.kind : "unknown",
      value: 0,
    }
  );
}
