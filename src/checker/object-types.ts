import type { ObjectKind } from "../model/api/views";
import { ObjectType } from "../vulkan/constants";

export const OBJECT_TYPES: Record<ObjectKind, { readonly name: string; readonly value: number }> = {
  device: { name: "VkDevice", value: ObjectType.Device },
  queue: { name: "VkQueue", value: ObjectType.Queue },
  "command pool": { name: "VkCommandPool", value: ObjectType.CommandPool },
  "command buffer": { name: "VkCommandBuffer", value: ObjectType.CommandBuffer },
  fence: { name: "VkFence", value: ObjectType.Fence },
  semaphore: { name: "VkSemaphore", value: ObjectType.Semaphore },
};
