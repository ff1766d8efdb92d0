import type { TrackedDevice } from "./device";
import type { Dependency, Lane, Point } from "./lane";
import { prove } from "./proof";
import { Timeline } from "./timeline";
import { Tracked, type Key } from "./tracked";
import type { CallSite, Semaphore } from "./views";

export type Undo = () => void;

export class TrackedSemaphore extends Tracked implements Semaphore {
  readonly kind = "semaphore";
  readonly ordinal: number;
  readonly timeline: Timeline | undefined;
  /** Exported or imported, so it can be awaited and signalled where the layer cannot see. */
  shared = false;
  /** For a binary semaphore: what its next wait will prove. */
  private proof: readonly Point[] = [];

  /** `initialValue` is undefined for a binary semaphore. */
  constructor(
    device: TrackedDevice,
    readonly key: Key,
    initialValue: bigint | undefined,
    public handleTypes: number,
  ) {
    super();
    this.ordinal = ++device.model.created.semaphores;
    this.timeline = initialValue === undefined ? undefined : new Timeline(initialValue);
  }

  get isTimeline(): boolean {
    return this.timeline !== undefined;
  }

  /** What a queue's wait on it depends on. */
  wait(lane: Lane, value: bigint | undefined, call: CallSite, undo: Undo[]): readonly Dependency[] {
    const { timeline } = this;
    if (!timeline) return this.takeProof(undo);
    // Without its value, the wait could be for any signal.
    if (value === undefined) this.share(0, call);
    if (this.shared || value === undefined) return [];
    undo.push(timeline.addWait(lane, value));
    return [{ timeline, value }];
  }

  takeProof(undo: Undo[]): readonly Point[] {
    const { proof } = this;
    this.replaceProof([], undo);
    return proof;
  }

  signal(point: Point, value: bigint | undefined, call: CallSite, undo: Undo[]): void {
    const { timeline } = this;
    if (timeline && value === undefined) this.share(0, call);
    let unobservable = this.shared;
    if (timeline && value !== undefined) {
      unobservable = timeline.addSignal(point, value) || unobservable;
      undo.push(() => timeline.dropSignalsAfter({ lane: point.lane, serial: call.number - 1 }));
    } else {
      this.replaceProof([point], undo);
    }
    if (unobservable) prove([point], call);
  }

  acquire(proof: readonly Point[], call: CallSite): void {
    this.proof = proof;
    if (this.shared) prove(proof, call);
  }

  share(handleType: number, call: CallSite): void {
    this.shared = true;
    this.handleTypes |= handleType;
    prove(this.timeline?.lastSignals() ?? this.proof, call);
  }

  private replaceProof(proof: readonly Point[], undo: Undo[]): void {
    const before = this.proof;
    this.proof = proof;
    undo.push(() => (this.proof = before));
  }
}
