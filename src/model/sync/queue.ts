import type { Queue } from "../api/views";
import { Labels } from "../basics/labels";
import { Tracked, type Key } from "../basics/tracked";
import { Sequence } from "../progress/sequence";

/**
 * A queue has three sequences, since a signal from a sparse bind or a present does not prove the
 * command buffers submitted before it.
 */
export class TrackedQueue extends Tracked implements Queue {
  name: string | undefined = undefined;
  readonly kind = "queue";
  readonly isAmbiguous = false;
  readonly submits = new Sequence(true);
  readonly binds = new Sequence();
  readonly presents = new Sequence();
  readonly sequences = [this.submits, this.binds, this.presents];
  readonly labels = new Labels();
  readonly openRegions = { label: 0, marker: 0 };
  /** The position of the last signal of a fence or semaphore among its submits. */
  lastSignal = 0;
  /** The position up to which the end of its presents can be seen: by a fence, an id or an idle wait. */
  watchedPresents = 0;

  constructor(
    readonly key: Key,
    readonly ordinal: number,
    readonly familyIndex: number,
    readonly flags: number,
  ) {
    super();
  }
}
