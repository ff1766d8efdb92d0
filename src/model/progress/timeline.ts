import { Deque } from "../basics/collections";
import type { Attempt } from "./attempt";
import {
  isObserved,
  isProven,
  type Condition,
  type Dependency,
  type Need,
  type Point,
  type Sequence,
} from "./sequence";

/** Past this many unproven signals in a sequence the oldest go, so a wait proves more than it should. */
const SIGNALS_PER_SEQUENCE = 4096;

interface Signal extends Point {
  readonly value: bigint;
  /** The highest value of this same semaphore that its sequence had waited for by then. */
  readonly after: bigint;
}

interface Track {
  readonly sequence: Sequence;
  readonly signals: Deque<Signal>;
  waited: bigint;
}

const firstReaching = (signals: Deque<Signal>, value: bigint): Signal | undefined =>
  signals.at(signals.search((known) => known.value >= value));

/** The signals of a timeline semaphore that are not yet known to have happened. */
export class Timeline {
  private readonly tracks: Track[] = [];
  private highestSubmitted = 0n;
  /** A wait for this value was taken for over before any signal for it was submitted. */
  private promised = 0n;

  /** `reached` is a value that the counter is known to have, whatever any queue still does. */
  constructor(private reached: bigint) {}

  signalFromHost(value: bigint, attempt: Attempt): void {
    const before = this.reached;
    if (value <= before) return;
    this.reached = value;
    attempt.onFailure(() => {
      if (this.reached === value) this.reached = before;
    });
  }

  /** Returns what a queue's wait for the value depends on. */
  addWait(sequence: Sequence, value: bigint, attempt: Attempt): Dependency[] {
    const track = this.trackOf(sequence);
    const before = track.waited;
    if (value > before) track.waited = value;
    attempt.onFailure(() => (track.waited = before));
    if (this.hasReached(value)) return [];
    // No later signal may have the same value, so none can be an earlier way for the wait to end.
    const candidates = this.candidates(value);
    return candidates.length === 1 && candidates[0]?.value === value
      ? candidates
      : [this.reaching(value)];
  }

  /** Returns whether a wait that needs this signal has been taken for over already. */
  addSignal({ sequence, position }: Point, value: bigint, attempt: Attempt): boolean {
    const { signals, waited } = this.trackOf(sequence);
    const { highestSubmitted } = this;
    // Only work that is presumed finished can have passed a value that is still to be signalled.
    const overtaken = this.hasReached(value) || this.isPresumedToReach(value);
    if (value > (signals.last?.value ?? 0n))
      signals.push({ sequence, position, value, after: waited });
    if (signals.length > SIGNALS_PER_SEQUENCE) signals.shift();
    if (value > highestSubmitted) this.highestSubmitted = value;
    attempt.onFailure(() => {
      if (signals.last?.position === position) signals.pop();
      if (this.highestSubmitted === value) this.highestSubmitted = highestSubmitted;
    });
    return overtaken || (highestSubmitted < this.promised && this.reached < this.promised);
  }

  /** That the counter has got to `value`. */
  reaching(value: bigint): Condition {
    return {
      need: () => this.needOf(value),
      assumeMet: () => {
        if (value > this.promised) this.promised = value;
      },
    };
  }

  hasReached(value: bigint): boolean {
    for (const { signals } of this.tracks) this.dropObserved(signals);
    return this.reached >= value;
  }

  /** The signals that could be the first to take the counter to `value`: at most one a sequence. */
  candidates(value: bigint): Signal[] {
    const found: Signal[] = [];
    for (const { signals } of this.tracks) {
      const signal = firstReaching(signals, value);
      if (signal && signal.after < value) found.push(signal);
    }
    return found;
  }

  lastSignals(): Point[] {
    return this.tracks.flatMap(({ signals }) => signals.last ?? []);
  }

  private isPresumedToReach(value: bigint): boolean {
    for (const { signals } of this.tracks) {
      const signal = firstReaching(signals, value);
      if (signal && isProven(signal)) return true;
    }
    return false;
  }

  private needOf(value: bigint): Need {
    if (this.hasReached(value)) return { points: [], anyOf: false };
    const points = this.candidates(value);
    // With no signal high enough the cause is unknown, and must not lead to an accusation.
    return points.length > 0
      ? { points, anyOf: points.length > 1 }
      : { points: this.lastSignals(), anyOf: false, unexplained: true };
  }

  private dropObserved(signals: Deque<Signal>): void {
    for (let first = signals.at(0); first && isObserved(first); first = signals.at(0)) {
      if (first.value > this.reached) this.reached = first.value;
      signals.shift();
    }
  }

  private trackOf(sequence: Sequence): Track {
    for (const track of this.tracks) if (track.sequence === sequence) return track;
    const track = { sequence, signals: new Deque<Signal>(), waited: 0n };
    this.tracks.push(track);
    return track;
  }
}
