import type { TrackedBuffer } from "./buffer";
import { HandleMap, Recent } from "./collections";
import type { TrackedDevice } from "./device";
import type { TrackedFence } from "./fence";
import type { TrackedPool } from "./pool";
import type { Key } from "./tracked";

/** A stale handle older than this is still reported, but without its history. */
const REMEMBERED_DEAD = 64;

export type Mirrored = TrackedPool | TrackedBuffer | TrackedFence;

/** Everything that is known of one process. */
export class Model {
  readonly devices = new Map<number, TrackedDevice>();
  /** Command buffers are pointers, and so differ across devices. */
  readonly buffers = new HandleMap<TrackedBuffer>();
  readonly destroyedPools = new Recent<TrackedPool>(REMEMBERED_DEAD);
  readonly freedBuffers = new Recent<TrackedBuffer>(REMEMBERED_DEAD);
  readonly created = { devices: 0, queues: 0, pools: 0, buffers: 0, fences: 0, semaphores: 0 };
  /** While the shim waits for corrections: the objects to correct. */
  touched: Set<Mirrored> | undefined;

  touch(object: Mirrored): void {
    this.touched?.add(object);
  }

  /** For a handle that is no live pool of `device`: the pool that it was, or is elsewhere. */
  tracePool(device: TrackedDevice, key: Key): TrackedPool | undefined {
    const destroyed = this.destroyedPools.list().filter((pool) => pool.key === key);
    const elsewhere = [...this.devices.values()].find((other) => other.pools.get(key));
    return (
      elsewhere?.pools.get(key) ??
      destroyed.findLast((pool) => pool.device === device) ??
      destroyed.at(-1)
    );
  }

  traceBuffer(key: Key): TrackedBuffer | undefined {
    return (
      this.buffers.get(key) ?? this.freedBuffers.list().findLast((buffer) => buffer.key === key)
    );
  }
}
