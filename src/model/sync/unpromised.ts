import type { UnpromisedWait } from "../api/semaphores";
import { Deque } from "../basics/collections";
import { isProven, type Point, type Sequence } from "../progress/sequence";
import type { QueueOperation, TrackedSemaphore } from "./semaphore";

const FEWEST_BEFORE_TIDYING = 8;

export interface TrackedUnpromisedWait extends UnpromisedWait, Point {
  readonly semaphore: TrackedSemaphore;
}

type Test = (wait: TrackedUnpromisedWait) => boolean;

/**
 * Waits on one semaphore in one sequence, for rising values. The first that is unpromised holds back
 * all that the later ones do. A sparse bind holds back only its own signals, and so has a track to itself.
 */
type Track = Deque<TrackedUnpromisedWait>;

export const isPromised = ({ timeline, isShared }: TrackedSemaphore, value: bigint): boolean =>
  !timeline || isShared || value <= timeline.highest;

const isOutstanding: Test = (wait) => !isProven(wait) && !isPromised(wait.semaphore, wait.value);

/** A device's waits that were submitted before their signals. The driver has to keep each of them too. */
export class UnpromisedWaits {
  private readonly tracks = new Set<Track>();
  private readonly bySemaphore = new WeakMap<TrackedSemaphore, Map<Sequence, Track>>();
  private tidyAt = FEWEST_BEFORE_TIDYING;

  /** The first of each track that still is, given what the call in hand promises. */
  list(isPromisedNow?: Test): TrackedUnpromisedWait[] {
    const found: TrackedUnpromisedWait[] = [];
    for (const track of this.tracks) {
      const first = track.at(track.search((wait) => isOutstanding(wait) && !isPromisedNow?.(wait)));
      if (first) found.push(first);
      else if (!track.last || isProven(track.last)) this.tracks.delete(track);
    }
    return found.sort((a, b) => a.call.number - b.call.number);
  }

  /** Returns how to take that back. */
  add(semaphore: TrackedSemaphore, wait: QueueOperation): () => void {
    const { call, sequence, position, value = 0n } = wait;
    const added = { semaphore, value, call, sequence, position };
    if (this.tracks.size >= this.tidyAt) this.tidy();
    const track = this.trackOf(semaphore, sequence);
    for (let first = track.at(0); first && !isOutstanding(first); first = track.at(0))
      track.shift();
    if (value > (track.last?.value ?? 0n)) track.push(added);
    this.tracks.add(track);
    return () => track.last === added && track.pop();
  }

  private trackOf(semaphore: TrackedSemaphore, sequence: Sequence): Track {
    if (!sequence.isOrdered) return new Deque();
    const tracks = this.bySemaphore.get(semaphore) ?? new Map<Sequence, Track>();
    const track = tracks.get(sequence) ?? new Deque();
    this.bySemaphore.set(semaphore, tracks.set(sequence, track));
    return track;
  }

  private tidy(): void {
    for (const track of this.tracks)
      if (!track.last || !isOutstanding(track.last)) this.tracks.delete(track);
    this.tidyAt = Math.max(FEWEST_BEFORE_TIDYING, 2 * this.tracks.size);
  }
}
