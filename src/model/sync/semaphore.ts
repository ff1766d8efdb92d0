import type { SemaphoreEvent } from "../api/semaphores";
import type { CallSite, Semaphore, Submission } from "../api/views";
import { Tracked, type Key } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Attempt } from "../progress/attempt";
import { presume } from "../progress/proof";
import {
  UNKNOWN_SIGNAL,
  isProven,
  type Dependency,
  type Point,
  type Sequence,
} from "../progress/sequence";
import { Timeline } from "../progress/timeline";
import type { TrackedPresent } from "./present";
import type { Sharing } from "./sharing";

const NONE: readonly never[] = [];

/** A queue's wait or signal, at the end of what its sequence has been given. */
export class QueueOperation implements SemaphoreEvent, Point {
  readonly position: number;

  constructor(
    readonly action: "wait" | "signal",
    readonly submission: Submission,
    readonly sequence: Sequence,
    readonly value: bigint | undefined,
  ) {
    this.position = sequence.last;
  }

  get call(): CallSite {
    return this.submission.call;
  }

  get queue(): Submission["queue"] {
    return this.submission.queue;
  }
}

export const offQueue = (
  action: "wait" | "signal",
  call: CallSite,
  value?: bigint,
): SemaphoreEvent => ({ action, call, queue: undefined, submission: undefined, value });

/** All that a call can change, so that a failed one is taken back in one piece. */
interface State {
  /** Of a binary semaphore's own payload: the signal that no wait has taken, and what it proves. */
  signal: SemaphoreEvent | undefined;
  proof: readonly Dependency[];
  lastWait: SemaphoreEvent | undefined;
  present: TrackedPresent | undefined;
  hasTemporaryImport: boolean;
  /** The last in each sequence but those of presents. */
  uses: readonly QueueOperation[];
}

export class TrackedSemaphore extends Tracked implements Semaphore, MayHaveTwins {
  name: string | undefined = undefined;
  readonly kind = "semaphore";
  twins = 0;
  isAmbiguous = false;
  readonly timeline: Timeline | undefined;
  private isExported = false;
  private current: State = {
    signal: undefined,
    proof: NONE,
    lastWait: undefined,
    present: undefined,
    hasTemporaryImport: false,
    uses: NONE,
  };

  /** `initialValue` is undefined for a binary semaphore. */
  constructor(
    readonly key: Key,
    readonly ordinal: number,
    readonly createdBy: CallSite,
    initialValue: bigint | undefined,
    public handleTypes: number,
  ) {
    super();
    this.timeline = initialValue === undefined ? undefined : new Timeline(initialValue);
  }

  get state(): Readonly<State> {
    return this.current;
  }

  get isTimeline(): boolean {
    return this.timeline !== undefined;
  }

  get isSharedForGood(): boolean {
    return this.isExported || this.isAmbiguous;
  }

  /** It can be awaited and signalled where the layer cannot see. */
  get isShared(): boolean {
    return this.isSharedForGood || this.current.hasTemporaryImport;
  }

  /** The latest of a submit or a sparse bind that is not known to have finished. */
  get pendingUse(): QueueOperation | undefined {
    return this.current.uses.findLast((use) => !isProven(use));
  }

  get holdingPresent(): TrackedPresent | undefined {
    const { present } = this.current;
    return present?.isHolding ? present : undefined;
  }

  /** Returns what a queue's wait on it depends on. `present` is the one that waits, if any. */
  wait(wait: QueueOperation, attempt: Attempt, present?: TrackedPresent): readonly Dependency[] {
    const { timeline } = this;
    // Without its value, the wait could be for any signal.
    if (timeline && wait.value === undefined) this.share("export", attempt.site);
    const { isShared } = this;
    const state = this.change(attempt, present ? undefined : wait);
    const { proof } = state;
    if (timeline) return isShared ? [UNKNOWN_SIGNAL] : timeline.addWait(wait, attempt);
    this.takeSignal(wait);
    state.present = isShared ? undefined : present;
    return isShared ? [UNKNOWN_SIGNAL] : proof;
  }

  signal(signal: QueueOperation, attempt: Attempt): void {
    const { timeline } = this;
    if (timeline && signal.value === undefined) this.share("export", attempt.site);
    this.change(attempt, signal);
    if (!timeline || this.isShared) this.giveSignal(signal, [signal], attempt);
    else if (timeline.addSignal(signal, attempt)) attempt.presumeFinished([signal]);
  }

  /** For an acquire: it will be signalled once the dependencies are met. */
  promise(dependencies: readonly Dependency[], attempt: Attempt): void {
    this.change(attempt, undefined);
    this.giveSignal(offQueue("signal", attempt.site), dependencies, attempt);
  }

  /** Takes every signal so far for finished. */
  presumeSignalled(site: CallSite): void {
    presume(this.timeline?.lastSignals() ?? this.current.proof, site);
  }

  share(sharing: Sharing, site: CallSite): void {
    const { current } = this;
    this.presumeSignalled(site);
    if (this.timeline || sharing === "permanent import") this.isExported = true;
    else if (sharing === "temporary import") this.importTemporarily();
    else if (sharing === "export") this.isExported ||= !current.hasTemporaryImport;
    else this.takeSignal(offQueue("wait", site));
  }

  private importTemporarily(): void {
    const { current } = this;
    current.hasTemporaryImport = true;
    // An acquire is a temporary import itself, which this one replaces.
    if (current.signal?.queue) return;
    current.signal = undefined;
    current.proof = NONE;
  }

  private change(attempt: Attempt, use: QueueOperation | undefined): State {
    const before = this.current;
    const { signal, proof, lastWait, present, hasTemporaryImport } = before;
    const uses = use ? withLatest(before.uses, use) : before.uses;
    attempt.onFailure(() => (this.current = before));
    return (this.current = { signal, proof, lastWait, present, hasTemporaryImport, uses });
  }

  private giveSignal(signal: SemaphoreEvent, proof: readonly Dependency[], attempt: Attempt): void {
    const { current } = this;
    current.present = undefined;
    if (this.isShared) attempt.presumeFinished(proof);
    else if (!this.timeline) {
      current.signal = signal;
      current.proof = proof;
    }
  }

  private takeSignal(wait: SemaphoreEvent): void {
    const { current } = this;
    current.lastWait = wait;
    if (current.hasTemporaryImport) current.hasTemporaryImport = false;
    else {
      current.signal = undefined;
      current.proof = NONE;
    }
  }
}

function withLatest(uses: readonly QueueOperation[], use: QueueOperation): QueueOperation[] {
  if (uses.length === 0 || (uses.length === 1 && uses[0]?.sequence === use.sequence)) return [use];
  return [...uses.filter(({ sequence }) => sequence !== use.sequence), use];
}
