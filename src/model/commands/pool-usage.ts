import type { PoolUsage } from "../api/views";

/** A pool that is gone within this many submits lived for about a frame. */
const SHORT_POOL_LIFE = 8;
const COUNTED_POOL_SITES = 256;

/** What a pool's usage is measured against. */
export interface DeviceClock {
  readonly submitCount: number;
  /** Submits, waits and polls. */
  readonly syncCount: number;
  /** Short-lived pools, counted by the address that created them. */
  readonly poolChurn: Map<number, number>;
}

export class TrackedUsage implements PoolUsage {
  recordings = 0;
  longestFinishedLife = 0;
  singleResets = 0;
  mostBuffers = 0;
  growthRounds = 0;
  wasSubmitted = false;
  /** The device's `syncCount` when the pool last grew, or -1 if it was reset since. */
  private grewAt = -1;
  /** Ended secondaries do not count: programs record any number of those at start-up. */
  private begunSinceGrowth = 0;
  private readonly createdAtSubmit: number;

  constructor(
    private readonly device: DeviceClock,
    private readonly creatingAddress: number,
  ) {
    this.createdAtSubmit = device.submitCount;
  }

  get roundIsOver(): boolean {
    return this.grewAt !== this.device.syncCount || this.begunSinceGrowth > 0;
  }

  get shortLivedSiblings(): number {
    const shortLived =
      this.wasSubmitted && this.device.submitCount - this.createdAtSubmit <= SHORT_POOL_LIFE;
    return shortLived ? (this.device.poolChurn.get(this.creatingAddress) ?? 0) + 1 : 0;
  }

  noteSize(liveBuffers: number): void {
    if (liveBuffers <= this.mostBuffers) return;
    this.mostBuffers = liveBuffers;
    if (this.roundIsOver) this.growthRounds++;
    this.grewAt = this.device.syncCount;
    this.begunSinceGrowth = 0;
  }

  noteBegin(): void {
    this.recordings++;
    this.begunSinceGrowth++;
  }

  noteEndOfSecondary(): void {
    if (this.begunSinceGrowth > 0) this.begunSinceGrowth--;
  }

  noteDiscard(begunAtSubmit: number): void {
    this.longestFinishedLife = Math.max(
      this.longestFinishedLife,
      this.device.submitCount - begunAtSubmit,
    );
  }

  noteReset(): void {
    this.grewAt = -1;
  }

  noteDestruction(): void {
    const count = this.shortLivedSiblings;
    const { poolChurn } = this.device;
    if (count > 1 || (count === 1 && poolChurn.size < COUNTED_POOL_SITES))
      poolChurn.set(this.creatingAddress, count);
  }
}
