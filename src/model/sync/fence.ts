import type { CallSite, Fence, Submission } from "../api/views";
import { Tracked, type Key, type Site } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Attempt } from "../progress/attempt";
import { presume } from "../progress/proof";
import { latestPoints, type Point } from "../progress/sequence";
import type { Sharing } from "./sharing";

const NO_POINTS: readonly Point[] = [];

/** A fence has a position of its own, but nothing more than what precedes it has to be seen. */
const isDue = ({ sequence, position }: Point): boolean => sequence.proven >= position - 1;

export class TrackedFence extends Tracked implements Fence, MayHaveTwins {
  name: string | undefined = undefined;
  readonly kind = "fence";
  twins = 0;
  isAmbiguous = false;
  submission: Submission | undefined = undefined;
  acquiredBy: CallSite | undefined = undefined;
  resetBy: CallSite | undefined = undefined;
  /** Its own payload has been exported or imported. */
  isSharedForGood = false;
  hasTemporaryImport = false;
  /** What seeing it signalled would prove. */
  proof = NO_POINTS;
  /** The order of the call that last took a signal, or the promise of one, away from it. */
  clearedAt = 0;

  /** `isUsed` means that it is signalled, or is going to be. */
  constructor(
    readonly key: Key,
    readonly ordinal: number,
    readonly createdBy: CallSite,
    public isUsed: boolean,
  ) {
    super();
  }

  /** It can be awaited and signalled where the layer cannot see. */
  get isShared(): boolean {
    return this.isSharedForGood || this.hasTemporaryImport || this.isAmbiguous;
  }

  /** After a reported mistake, an unsignalled fence can have work left too. */
  get isIdle(): boolean {
    return this.proof.every(isDue);
  }

  /** For a fence without a submission. */
  get signalOutsideQueues(): CallSite | undefined {
    return this.acquiredBy ?? (this.isUsed && !this.isShared ? this.createdBy : undefined);
  }

  get status(): Fence["status"] {
    if (this.isShared) return "unknown";
    return !this.isUsed ? "unsignalled" : this.isIdle ? "signalled" : "pending";
  }

  /** `submission` is undefined for an acquire. */
  enqueue(point: Point, submission: Submission | undefined, attempt: Attempt): void {
    const { isUsed, proof, submission: earlier, acquiredBy } = this;
    attempt.onFailure(() =>
      Object.assign(this, { isUsed, proof, submission: earlier, acquiredBy }),
    );
    this.isUsed = true;
    this.submission = submission;
    this.acquiredBy = submission ? undefined : attempt.site;
    // An unproven point is left only by a mistake, and a wait still covers it.
    this.proof =
      proof.length === 0
        ? [point]
        : [...latestPoints(proof).filter(({ sequence }) => sequence !== point.sequence), point];
    if (this.isShared) attempt.presumeFinished([point]);
  }

  reset(site: Site): void {
    if (this.isIdle) {
      if (this.isUsed || this.hasTemporaryImport) this.clearedAt = site.order;
      this.proof = NO_POINTS;
    }
    this.isUsed = this.hasTemporaryImport = false;
    this.submission = this.acquiredBy = undefined;
    this.resetBy = site;
  }

  share(sharing: Sharing, site: Site): void {
    presume(this.proof, site);
    if (sharing === "export of a signal") this.reset(site);
    else if (sharing === "temporary import") this.hasTemporaryImport = true;
    else this.isSharedForGood ||= sharing === "permanent import" || !this.hasTemporaryImport;
  }
}
