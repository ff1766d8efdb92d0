// Adding to the model what a call has created, once the driver has made its handles.
import type { OwnCall } from "../model/apply";
import { TrackedFence } from "../model/fence";
import type { Mirrored } from "../model/model";
import { allocateBuffers, createPool } from "../model/pool-calls";
import type { Arguments } from "./arguments";
import { LAYOUT } from "./layout";

const { Allocate, CreatePool, Handles, Object: ObjectLayout } = LAYOUT;

/** Returns the new object, or one of them: they all start in the same state. */
export function applyCreation({ record }: Arguments, call: OwnCall): Mirrored | undefined {
  if (call.event === "vkCreateCommandPool")
    return createPool(call, record.key(record.body + CreatePool.handle));
  if (call.event !== "vkAllocateCommandBuffers") return undefined;
  const keys = record.array(record.body + Allocate.buffers + Handles.items, 2, (at) =>
    record.key(at),
  );
  return allocateBuffers(
    call,
    keys.filter((key) => key !== 0),
  )[0];
}

export function createFence({ record, device, site }: Arguments): TrackedFence {
  const key = record.key(record.body + ObjectLayout.handle);
  const fence = new TrackedFence(device, key, site, record.flag(record.body + ObjectLayout.value));
  device.fences.add(fence);
  return fence;
}
