import type { UnpromisedWait } from "../api/semaphores";
import { isProven, type Point } from "../progress/sequence";
import type { QueueOperation, TrackedSemaphore } from "./semaphore";

/** Past this many the oldest go, and what they block goes unnoticed. */
const REMEMBERED = 64;

export interface TrackedUnpromisedWait extends UnpromisedWait, Point {
  readonly semaphore: TrackedSemaphore;
}

export const isPromised = ({ timeline, isShared }: TrackedSemaphore, value: bigint): boolean =>
  !timeline || isShared || value <= timeline.highest;

/** A device's waits that were submitted before their signals. */
export class UnpromisedWaits {
  private waits: TrackedUnpromisedWait[] = [];

  /** Those that still are. */
  list(): TrackedUnpromisedWait[] {
    return this.waits.filter((wait) => !isProven(wait) && !isPromised(wait.semaphore, wait.value));
  }

  /** Returns how to take that back. */
  add(semaphore: TrackedSemaphore, wait: QueueOperation): () => void {
    const { call, sequence, position, value = 0n } = wait;
    const added = { semaphore, value, call, sequence, position };
    this.waits = [...this.list().slice(1 - REMEMBERED), added];
    return () => (this.waits = this.waits.filter((other) => other !== added));
  }
}
