import type { TrackedDevice } from "./device";
import { Labels } from "./labels";
import { Lane, type Point } from "./lane";
import type { Undo } from "./semaphore";
import { Tracked, type Key } from "./tracked";
import type { Queue } from "./views";

/**
 * A queue has three lanes, since a signal from a sparse bind or a present does not prove the command
 * buffers submitted before it.
 */
export class TrackedQueue extends Tracked implements Queue {
  readonly kind = "queue";
  readonly ordinal: number;
  readonly work = new Lane();
  readonly binds = new Lane();
  readonly presents = new Lane();
  readonly labels = new Labels();
  /** The last signal of a fence or semaphore in the work lane. */
  lastSignal = 0;
  /** How to take back the last call, should the driver fail it. */
  latest: { readonly call: number; readonly undo: Undo[] } | undefined = undefined;

  constructor(
    readonly device: TrackedDevice,
    readonly key: Key,
    readonly familyIndex: number,
    readonly flags: number,
  ) {
    super();
    this.ordinal = ++device.model.created.queues;
  }

  /** Everything that was submitted up to that call. */
  upTo(call: number): Point[] {
    return [this.work, this.binds, this.presents]
      .filter((lane) => lane.last > lane.proven)
      .map((lane) => ({ lane, serial: Math.min(call, lane.last) }));
  }
}
