import type { TrackedBuffer } from "./buffer";
import { Roster, type Seat } from "./collections";
import type { TrackedDevice } from "./device";
import { Tracked, type Key } from "./tracked";
import type { CallSite, Engine, Pool, PoolUsage, QueueFamily } from "./views";

/** A pool that is gone within this many submits lived for about a frame. */
const SHORT_POOL_LIFE = 8;
const COUNTED_POOL_SITES = 256;

const seatInPool = (buffer: TrackedBuffer): Seat => buffer.seatInPool;
const seatAmongUsed = (buffer: TrackedBuffer): Seat => buffer.seatAmongUsed;

/** Shared by pools that never had a buffer, since some programs make a great many. */
const NO_BUFFERS = new Roster(seatInPool);

export class TrackedPool extends Tracked implements Pool, PoolUsage {
  readonly kind = "command pool";
  readonly ordinal: number;
  destroyedBy: CallSite | undefined = undefined;
  buffers = NO_BUFFERS;
  usedBuffers = NO_BUFFERS;
  pendingCount = 0;
  /** How many links between primaries and secondaries end in this pool. */
  linkCount = 0;
  /** After a mistake, the shim's picture of this pool is wrong for good. */
  irregular = false;

  recordings = 0;
  longestFinishedLife = 0;
  singleResets = 0;
  mostBuffers = 0;
  growthRounds = 0;
  wasSubmitted = false;
  /** The device's submit count when the pool last grew, or -1 if it was reset since. */
  grewAtSubmit = -1;
  private readonly createdAtSubmit: number;

  constructor(
    readonly device: TrackedDevice,
    readonly key: Key,
    readonly createdBy: CallSite,
    readonly flags: number,
    readonly family: QueueFamily | undefined,
    readonly hasAllocator: boolean,
    readonly engines: readonly Engine[],
  ) {
    super();
    this.ordinal = ++device.model.created.pools;
    this.createdAtSubmit = device.submitCount;
  }

  get usage(): PoolUsage {
    return this;
  }

  get roundIsOver(): boolean {
    return this.grewAtSubmit !== this.device.submitCount;
  }

  get shortLivedSiblings(): number {
    const shortLived =
      this.wasSubmitted && this.device.submitCount - this.createdAtSubmit <= SHORT_POOL_LIFE;
    return shortLived ? (this.device.poolChurn.get(this.createdBy.address) ?? 0) + 1 : 0;
  }

  add(buffer: TrackedBuffer): void {
    if (this.buffers === NO_BUFFERS) {
      this.buffers = new Roster(seatInPool);
      this.usedBuffers = new Roster(seatAmongUsed);
    }
    this.buffers.add(buffer);
    if (this.buffers.size <= this.mostBuffers) return;
    this.mostBuffers = this.buffers.size;
    if (this.roundIsOver) this.growthRounds++;
    this.grewAtSubmit = this.device.submitCount;
  }

  countChurn(): void {
    const count = this.shortLivedSiblings;
    if (count === 0) return;
    const { poolChurn } = this.device;
    if (count > 1 || poolChurn.size < COUNTED_POOL_SITES)
      poolChurn.set(this.createdBy.address, count);
  }
}
