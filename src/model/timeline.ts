import { Deque } from "./collections";
import { isProven, type Lane, type Point } from "./lane";

/** Past this many unproven signals in a lane the oldest go, so a wait proves more than it should. */
const SIGNALS_PER_LANE = 4096;

interface Signal extends Point {
  readonly value: bigint;
  /** The highest value of this same semaphore that its lane had waited for by then. */
  readonly after: bigint;
}

interface Track {
  readonly signals: Deque<Signal>;
  waited: bigint;
}

/** The signals of a timeline semaphore that are not yet known to have happened. */
export class Timeline {
  private readonly tracks = new Map<Lane, Track>();
  private highestSubmitted = 0n;
  /** A wait for this value was taken for over before any signal for it was submitted. */
  private promised = 0n;

  /** `reached` is a value that the counter is known to have, whatever any queue still does. */
  constructor(private reached: bigint) {}

  signalFromHost(value: bigint): void {
    if (value > this.reached) this.reached = value;
  }

  /** Returns how to take it back. */
  addWait(lane: Lane, value: bigint): () => void {
    const track = this.trackOf(lane);
    const before = track.waited;
    if (value > before) track.waited = value;
    return () => (track.waited = before);
  }

  /** Returns whether a wait that needs this signal has been taken for over already. */
  addSignal({ lane, serial }: Point, value: bigint): boolean {
    const { signals, waited } = this.trackOf(lane);
    // Only work that was taken for finished can have passed a value that is still to be signalled.
    const overtaken = this.hasReached(value);
    if (value > (signals.last?.value ?? 0n)) signals.push({ lane, serial, value, after: waited });
    if (signals.length > SIGNALS_PER_LANE) signals.shift();
    const owed = this.highestSubmitted < this.promised && this.reached < this.promised;
    if (value > this.highestSubmitted) this.highestSubmitted = value;
    return owed || overtaken;
  }

  dropSignalsAfter({ lane, serial }: Point): void {
    const { signals } = this.trackOf(lane);
    while ((signals.last?.serial ?? 0) > serial) signals.pop();
  }

  promise(value: bigint): void {
    if (value > this.promised) this.promised = value;
  }

  hasReached(value: bigint): boolean {
    for (const { signals } of this.tracks.values()) this.dropProven(signals);
    return this.reached >= value;
  }

  /** The signals that could be the first to take the counter to `value`: at most one a lane. */
  candidates(value: bigint): Signal[] {
    const found: Signal[] = [];
    for (const { signals } of this.tracks.values()) {
      const signal = signals.at(signals.search((known) => known.value >= value));
      if (signal && signal.after < value) found.push(signal);
    }
    return found;
  }

  lastSignals(): Point[] {
    return [...this.tracks.values()].flatMap(({ signals }) => signals.last ?? []);
  }

  private dropProven(signals: Deque<Signal>): void {
    for (let first = signals.at(0); first && isProven(first); first = signals.at(0)) {
      this.signalFromHost(first.value);
      signals.shift();
    }
  }

  private trackOf(lane: Lane): Track {
    let track = this.tracks.get(lane);
    if (!track) this.tracks.set(lane, (track = { signals: new Deque(), waited: 0n }));
    return track;
  }
}
