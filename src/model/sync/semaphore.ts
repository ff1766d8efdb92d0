import type { CallSite, Semaphore } from "../api/views";
import { Tracked, type Key } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Attempt } from "../progress/attempt";
import { presume } from "../progress/proof";
import { UNKNOWN_SIGNAL, type Dependency, type Point, type Sequence } from "../progress/sequence";
import { Timeline } from "../progress/timeline";
import type { Sharing } from "./sharing";

export class TrackedSemaphore extends Tracked implements Semaphore, MayHaveTwins {
  readonly kind = "semaphore";
  twins = 0;
  isAmbiguous = false;
  readonly timeline: Timeline | undefined;
  private isSharedForGood = false;
  private hasTemporaryImport = false;
  /** For a binary semaphore: what the next wait on its own payload will prove. */
  private proof: readonly Dependency[] = [];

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

  get isTimeline(): boolean {
    return this.timeline !== undefined;
  }

  /** It can be awaited and signalled where the layer cannot see. */
  get isShared(): boolean {
    return this.isSharedForGood || this.hasTemporaryImport || this.isAmbiguous;
  }

  /** Returns what a queue's wait on it depends on. */
  wait(sequence: Sequence, value: bigint | undefined, attempt: Attempt): readonly Dependency[] {
    const { timeline, proof } = this;
    // Without its value, the wait could be for any signal.
    if (timeline && value === undefined) this.share("export", attempt.site);
    if (this.hasTemporaryImport) {
      this.hasTemporaryImport = false;
      attempt.onFailure(() => (this.hasTemporaryImport = true));
      return [UNKNOWN_SIGNAL];
    }
    if (this.isShared) return [UNKNOWN_SIGNAL];
    if (timeline) return timeline.addWait(sequence, value ?? 0n, attempt);
    this.promise([], attempt);
    return proof;
  }

  signal(point: Point, value: bigint | undefined, attempt: Attempt): void {
    const { timeline } = this;
    if (timeline && value === undefined) this.share("export", attempt.site);
    if (!timeline || value === undefined || this.isShared) this.promise([point], attempt);
    else if (timeline.addSignal(point, value, attempt)) attempt.presumeFinished([point]);
  }

  /** It will be signalled once the dependencies are met. */
  promise(dependencies: readonly Dependency[], attempt: Attempt): void {
    const before = this.proof;
    if (this.isShared) {
      attempt.presumeFinished(dependencies);
      return;
    }
    this.proof = dependencies;
    attempt.onFailure(() => (this.proof = before));
  }

  /** Takes every signal so far for finished. */
  presumeSignalled(site: CallSite): void {
    presume(this.timeline?.lastSignals() ?? this.proof, site);
  }

  share(sharing: Sharing, site: CallSite): void {
    this.presumeSignalled(site);
    if (this.timeline || sharing === "permanent import") this.isSharedForGood = true;
    else if (sharing === "temporary import") this.hasTemporaryImport = true;
    else if (sharing === "export") this.isSharedForGood ||= !this.hasTemporaryImport;
    else this.hasTemporaryImport = false;
  }
}
