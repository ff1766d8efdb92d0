import { OBJECT_TYPES, type ObjectType } from "../../vulkan/objects";
import type { Thread } from "../api/views";
import { HandleMap, Recent } from "../basics/collections";
import type { Key, Site } from "../basics/tracked";
import type { TrackedBuffer, TrackedPool } from "../commands/objects";
import { Attempt } from "../progress/attempt";

/** A stale handle older than this is still reported, but without its history. */
const REMEMBERED_DEAD = 64;

interface PoolOwner {
  readonly pools: HandleMap<TrackedPool>;
}

/** What is known of one process, beyond its devices. */
export class Model {
  readonly devices = new Set<PoolOwner>();
  /** Command buffers are pointers, and so differ across devices. */
  readonly buffers = new HandleMap<TrackedBuffer>();
  readonly destroyedPools = new Recent<TrackedPool>(REMEMBERED_DEAD);
  readonly freedBuffers = new Recent<TrackedBuffer>(REMEMBERED_DEAD);
  readonly created = { devices: 0, queues: 0, pools: 0, buffers: 0, fences: 0, semaphores: 0 };
  private readonly createdByType = OBJECT_TYPES.map(() => 0);
  private readonly attempts = new WeakMap<Thread, Attempt>();
  private unconfirmed: Attempt | undefined = undefined;

  /** For the types that `created` lacks. Those of one kind count together. */
  nextOrdinal({ firstOfKind }: ObjectType): number {
    return (this.createdByType[firstOfKind] = (this.createdByType[firstOfKind] ?? 0) + 1);
  }

  attempt(site: Site): Attempt {
    this.unconfirmed = new Attempt(site);
    this.attempts.set(site.thread, this.unconfirmed);
    return this.unconfirmed;
  }

  /** Before each call is judged or applied, unless it is a failure. */
  confirmLastAttempt(): void {
    this.unconfirmed?.confirm();
    this.unconfirmed = undefined;
  }

  /** The thread's last attempt has failed. */
  takeBack(thread: Thread): void {
    this.attempts.get(thread)?.takeBack();
  }

  ownerOf(pool: TrackedPool): PoolOwner | undefined {
    return [...this.devices].find(({ pools }) => pools.has(pool));
  }

  /** For a handle that is no live pool of `device`: the pool that it was, or is elsewhere. */
  tracePool(device: PoolOwner, key: Key): TrackedPool | undefined {
    const destroyed = this.destroyedPools.list().filter((pool) => pool.key === key);
    const elsewhere = [...this.devices].find((other) => other.pools.get(key));
    return (
      elsewhere?.pools.get(key) ??
      destroyed.findLast((pool) => pool.device.pools === device.pools) ??
      destroyed.at(-1)
    );
  }

  traceBuffer(key: Key): TrackedBuffer | undefined {
    return (
      this.buffers.get(key) ?? this.freedBuffers.list().findLast((buffer) => buffer.key === key)
    );
  }
}
