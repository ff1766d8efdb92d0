// What the calls on pools do to the model.
import { PoolFlag } from "../vulkan/constants";
import { TrackedBuffer } from "./buffer";
import type { TrackedDevice } from "./device";
import * as lifecycle from "./lifecycle";
import { TrackedPool } from "./pool";
import type { Key } from "./tracked";
import type { CallSite, Engine } from "./views";

export interface PoolOptions {
  readonly flags: number;
  readonly familyIndex: number;
  readonly hasAllocator: boolean;
  readonly engines: readonly Engine[];
}

export function createPool(
  device: TrackedDevice,
  key: Key,
  site: CallSite,
  { flags, familyIndex, hasAllocator, engines }: PoolOptions,
): TrackedPool {
  const family = device.families[familyIndex];
  const pool = new TrackedPool(
    device,
    key,
    site,
    flags,
    family?.queueCount ? family : undefined,
    hasAllocator,
    engines,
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
    for (const buffer of [...pool.usedBuffers]) {
      if (buffer.level === "primary") lifecycle.reset(buffer, "reset with its pool", site);
    }
  }
  while (pool.usedBuffers.last) lifecycle.reset(pool.usedBuffers.last, "reset with its pool", site);
  pool.grewAtSubmit = -1;
  pool.device.model.touch(pool);
}

/** As permissive as a pool can be, so that its buffers draw no further findings. */
function strayPool(device: TrackedDevice, site: CallSite): TrackedPool {
  device.strayPool ??= new TrackedPool(
    device,
    0,
    site,
    PoolFlag.ResetCommandBuffer,
    undefined,
    false,
    [],
  );
  device.strayPool.irregular = true;
  return device.strayPool;
}

/** `pool` is undefined if the handle was no pool of the device. */
export function allocateBuffer(
  device: TrackedDevice,
  pool: TrackedPool | undefined,
  key: Key,
  level: TrackedBuffer["level"],
  site: CallSite,
): TrackedBuffer {
  const replaced = device.model.buffers.get(key);
  if (replaced) lifecycle.free(replaced, "freed", site);
  const buffer = new TrackedBuffer(pool ?? strayPool(device, site), key, level, site);
  buffer.pool.add(buffer);
  device.model.buffers.add(buffer);
  device.model.touch(buffer.pool);
  return buffer;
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
