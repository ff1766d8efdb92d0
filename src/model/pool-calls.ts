// What the calls on pools do to the model.
import { Level, PoolFlag } from "../vulkan/constants";
import { TrackedBuffer } from "./buffer";
import type { Call } from "./calls";
import type { Own, TrackedDevice } from "./device";
import * as lifecycle from "./lifecycle";
import { TrackedPool } from "./pool";
import type { Key } from "./tracked";
import type { CallSite, Engine } from "./views";

const NO_ENGINES: readonly Engine[] = [];

/** Drivers act on the pool that the handle points to, even if it is another device's. */
export function poolActedOn(
  call: Pick<Call<"vkResetCommandPool", Own>, "pool" | "badHandles">,
): TrackedPool | undefined {
  if (call.pool) return call.pool;
  const object = call.badHandles[0]?.object;
  return object?.kind === "command pool" && !object.destroyedBy ? object : undefined;
}

export function createPool(
  { device, site, createInfo, allocator }: Call<"vkCreateCommandPool", Own>,
  key: Key,
): TrackedPool {
  const family = createInfo && device.families[createInfo.queueFamilyIndex];
  const pool = new TrackedPool(
    device,
    key,
    site,
    createInfo?.flags ?? 0,
    family?.queueCount ? family : undefined,
    allocator !== undefined,
    createInfo?.engineList?.engines ?? NO_ENGINES,
  );
  const replaced = device.pools.get(key);
  if (replaced) destroyPool(replaced, site);
  device.pools.add(pool);
  return pool;
}

export function destroyPool(pool: TrackedPool, site: CallSite): void {
  while (pool.buffers.last) lifecycle.free(pool.buffers.last, "freed with its pool", site);
  pool.destroyedBy = site;
  pool.countChurn();
  pool.device.pools.delete(pool.key);
  pool.device.model.destroyedPools.add(pool);
  pool.device.model.touch(pool);
}

export function resetPool(pool: TrackedPool, site: CallSite): void {
  // Primaries go first, so that their history does not show them made invalid.
  if (pool.linkCount > 0) {
    for (const buffer of [...pool.usedBuffers].filter(({ level }) => level === "primary"))
      lifecycle.reset(buffer, "reset with its pool", site);
  }
  while (pool.usedBuffers.last) lifecycle.reset(pool.usedBuffers.last, "reset with its pool", site);
  pool.grewAtSubmit = -1;
  pool.device.model.touch(pool);
}

/** As permissive as a pool can be, so that its buffers draw no further findings. */
function strayPool(device: TrackedDevice, site: CallSite): TrackedPool {
  return (device.strayPool ??= new TrackedPool(
    device,
    0,
    site,
    PoolFlag.ResetCommandBuffer,
    undefined,
    false,
    NO_ENGINES,
  ));
}

export function allocateBuffers(
  call: Call<"vkAllocateCommandBuffers", Own>,
  keys: readonly Key[],
): TrackedBuffer[] {
  const { device, site } = call;
  const pool = call.pool ?? strayPool(device, site);
  pool.irregular ||= !call.pool;
  device.model.touch(pool);
  const level = call.allocateInfo?.level === Level.Secondary ? "secondary" : "primary";
  return keys.map((key) => {
    const replaced = device.model.buffers.get(key);
    if (replaced) lifecycle.free(replaced, "freed", site);
    const buffer = new TrackedBuffer(pool, key, level, site);
    pool.add(buffer);
    device.model.buffers.add(buffer);
    return buffer;
  });
}

/** Drivers free a buffer from the pool that it is in, whichever pool the call names. */
export function freeBuffers({
  device,
  site,
  pool,
  buffers,
  badHandles,
}: Call<"vkFreeCommandBuffers", Own>): void {
  if (pool) device.model.touch(pool);
  for (const buffer of buffers) {
    if (buffer && !buffer.freedBy) lifecycle.free(buffer, "freed", site);
  }
  for (const { object } of badHandles) {
    if (object?.kind === "command buffer" && !object.freedBy) lifecycle.free(object, "freed", site);
  }
}

export function destroyDevice(device: TrackedDevice, site: CallSite): void {
  for (const pool of device.pools) destroyPool(pool, site);
  if (device.strayPool) destroyPool(device.strayPool, site);
  device.model.devices.delete(device.id);
  // Remembered pools and buffers still point at the device.
  for (const objects of [
    device.fences,
    device.semaphores,
    device.events,
    device.swapchains,
    device.queues,
  ])
    objects.clear();
}
