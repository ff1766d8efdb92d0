import type { SemaphoreEvent } from "../api/semaphores";
import { Deque } from "../basics/collections";
import { noteLimitReached } from "../basics/limits";
import type { Attempt } from "./attempt";
import { mergePoints } from "./landmarks";
import {
  isObserved,
  isProven,
  type Condition,
  type Dependency,
  type Need,
  type Point,
  type Sequence,
} from "./sequence";

type Operation = SemaphoreEvent & Point;

/** A value that the counter has, and the signal that gave it unless it is the initial one. */
export interface Level {
  readonly value: bigint;
  readonly event: SemaphoreEvent | undefined;
}

export interface Signal extends Point, Level {
  readonly event: SemaphoreEvent;
  /** The highest value of this same semaphore that its sequence had waited for by then. */
  readonly after: bigint;
  /** It stands for several old ones, of which the first had this value. */
  readonly mergedFrom?: bigint;
}

interface Track {
  readonly sequence: Sequence;
  readonly signals: Deque<Signal>;
  highestWait: SemaphoreEvent | undefined;
  mergeAt: number;
}

const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);

const waitedIn = ({ highestWait }: Track): bigint => highestWait?.value ?? 0n;

const lastProven = (signals: Deque<Signal>): Signal | undefined =>
  signals.at(signals.search((signal) => !isProven(signal)) - 1);

const firstReaching = (signals: Deque<Signal>, value: bigint): Signal | undefined =>
  signals.at(signals.search((known) => known.value >= value));

const joinSignals = (first: Signal, last: Signal): Signal => ({
  ...last,
  after: first.after,
  mergedFrom: first.mergedFrom ?? first.value,
});

/** The signals of a timeline semaphore that are not yet known to have happened. */
export class Timeline {
  private readonly tracks: Track[] = [];
  private highestSubmitted = 0n;
  /** A wait for this value was taken for over before any signal for it was submitted. */
  private promised = 0n;

  /** What the counter is known to have, whatever any queue still does. */
  private level: Level;
  /** The highest value that a wait or a poll has returned for, whichever signal gave it. */
  private seen = 0n;

  constructor(initialValue: bigint) {
    this.level = { value: initialValue, event: undefined };
  }

  get reached(): Level | Signal {
    for (const { signals } of this.tracks) this.dropObserved(signals);
    return this.level;
  }

  /**
   * The same, for an accusation. Proofs assume that sparse binds keep their place among a queue's other
   * work, which Vulkan does not promise: so beside those, only what the program saw itself counts.
   * A signal of the very same `value` is wrong in any order.
   */
  certainLevel(value: bigint, hasSparseBinds: boolean): Level | undefined {
    const level = this.reached;
    const isCertain =
      !hasSparseBinds ||
      value === level.value ||
      !("sequence" in level) ||
      level.position <= level.sequence.idleUpTo ||
      level.value <= this.seen;
    return isCertain ? level : undefined;
  }

  /** The highest value that it has, or that some call has promised. */
  get highest(): bigint {
    return max(this.level.value, this.highestSubmitted);
  }

  get highestAwaited(): bigint {
    return this.tracks.reduce((highest, track) => max(highest, waitedIn(track)), 0n);
  }

  /** The least that the program may take the counter for. Unlike `reached`, it is no evidence. */
  get assumed(): bigint {
    return this.tracks.reduce(
      (highest, { signals }) => max(highest, lastProven(signals)?.value ?? 0n),
      max(this.reached.value, this.seen),
    );
  }

  see(value: bigint): void {
    if (value > this.seen) this.seen = value;
  }

  signalFromHost(event: SemaphoreEvent, attempt: Attempt): void {
    const before = this.level;
    const raised = { value: event.value ?? 0n, event };
    if (raised.value <= before.value) return;
    this.level = raised;
    attempt.onFailure(() => {
      if (this.level === raised) this.level = before;
    });
  }

  highestWaitIn(sequence: Sequence): SemaphoreEvent | undefined {
    return this.tracks.find((track) => track.sequence === sequence)?.highestWait;
  }

  /** In each sequence, the first unobserved signal of at least that value. */
  signalsFrom(value: bigint): Signal[] {
    return this.tracks.flatMap(({ signals }) => firstReaching(signals, value) ?? []);
  }

  /** Returns what a queue's wait for the value depends on. */
  addWait(wait: Operation, attempt: Attempt): Dependency[] {
    const { sequence, value = 0n } = wait;
    const track = this.trackOf(sequence);
    const before = track.highestWait;
    if (value > waitedIn(track)) {
      track.highestWait = wait;
      attempt.onFailure(() => (track.highestWait = before));
    }
    if (this.hasReached(value)) return [];
    return [this.onlySignalOf(value) ?? this.reaching(value)];
  }

  /** No later signal may have the same value, so none can be an earlier way for a wait on it to end. */
  onlySignalOf(value: bigint): Signal | undefined {
    const candidates = this.candidates(value);
    return candidates.length === 1 && candidates[0]?.value === value ? candidates[0] : undefined;
  }

  /** Returns whether a wait that needs this signal has been taken for over already. */
  addSignal(event: Operation, attempt: Attempt): boolean {
    const { sequence, position, value = 0n } = event;
    const track = this.trackOf(sequence);
    const { signals } = track;
    const { highestSubmitted } = this;
    // Only work that is presumed finished can have passed a value that is still to be signalled.
    const overtaken = this.hasReached(value) || this.isPresumedToReach(value);
    if (value < highestSubmitted && this.mayBeMerged(value, sequence))
      noteLimitReached("a timeline was given a value thousands of signals behind its latest");
    // Not among the signals of a call that may yet be taken back.
    if (signals.length >= track.mergeAt && signals.last?.event.call !== attempt.site)
      track.mergeAt = mergePoints(signals, joinSignals);
    if (value > (signals.last?.value ?? 0n))
      signals.push({ sequence, position, value, event, after: waitedIn(track) });
    if (value > highestSubmitted) this.highestSubmitted = value;
    attempt.onFailure(() => {
      if (signals.last?.position === position) signals.pop();
      // Another thread may have promised a lower value meanwhile.
      if (this.highestSubmitted === value)
        this.highestSubmitted = this.lastSignals().reduce(
          (highest, last) => max(highest, last.value),
          highestSubmitted,
        );
    });
    return overtaken || (highestSubmitted < this.promised && this.level.value < this.promised);
  }

  /** That the counter has got to `value`. */
  reaching(value: bigint): Condition {
    return {
      need: () => this.needOf(value),
      assumeMet: () => {
        if (value > this.promised) this.promised = value;
      },
      // Values must rise, so whichever signal ends the wait, the lowest has happened.
      resolve: () => {
        if (this.hasReached(value)) return [];
        const [lowest] = this.candidates(value).sort((a, b) => Number(a.value - b.value));
        return lowest && [lowest];
      },
    };
  }

  hasReached(value: bigint): boolean {
    return this.reached.value >= value;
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

  lastSignals(): Signal[] {
    return this.tracks.flatMap(({ signals }) => signals.last ?? []);
  }

  /** Whether another sequence may signal that very value, among signals that were merged. */
  private mayBeMerged(value: bigint, sequence: Sequence): boolean {
    return this.signalsFrom(value).some(
      (next) =>
        next.sequence !== sequence &&
        next.value > value &&
        (next.mergedFrom ?? next.value) <= value,
    );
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
      if (first.value > this.level.value) this.level = first;
      signals.shift();
    }
  }

  private trackOf(sequence: Sequence): Track {
    for (const track of this.tracks) if (track.sequence === sequence) return track;
    const track = { sequence, signals: new Deque<Signal>(), highestWait: undefined, mergeAt: 0 };
    this.tracks.push(track);
    return track;
  }
}
