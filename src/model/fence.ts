import type { TrackedDevice } from "./device";
import { isProven, latestPoints, type Point } from "./lane";
import { prove } from "./proof";
import { Tracked, type Key } from "./tracked";
import type { CallSite, Fence, Submission } from "./views";

export class TrackedFence extends Tracked implements Fence {
  readonly kind = "fence";
  readonly ordinal: number;
  submission: Submission | undefined = undefined;
  /** Exported or imported, so it can be awaited and signalled where the layer cannot see. */
  shared = false;
  /** What seeing it signalled would prove. */
  proof: readonly Point[] = [];
  /** The call that last took a signal, or the promise of one, away from it. */
  clearedAt = 0;
  private phase: "unsignalled" | "queued" | "acquiring" | "signalled";

  constructor(
    readonly device: TrackedDevice,
    readonly key: Key,
    readonly createdBy: CallSite,
    signalled: boolean,
  ) {
    super();
    this.ordinal = ++device.model.created.fences;
    this.phase = signalled ? "signalled" : "unsignalled";
  }

  get status(): Fence["status"] {
    if (this.shared || this.phase === "acquiring") return "unknown";
    if (this.phase !== "queued") return this.phase;
    return this.proof.every(isProven) ? "signalled" : "pending";
  }

  get canBeSignalled(): boolean {
    return this.shared || this.phase !== "unsignalled" || this.proof.length > 0;
  }

  /** Returns how to take it back. */
  enqueue(submission: Submission, point: Point): () => void {
    const { phase, proof, submission: earlier } = this;
    this.phase = "queued";
    this.submission = submission;
    // An unproven point is left only by a reported mistake, and a wait still covers it.
    this.proof = proof.length === 0 ? [point] : latestPoints([...proof, point]);
    this.device.model.touch(this);
    if (this.shared) prove([point], submission.call);
    return () => {
      Object.assign(this, { phase, proof, submission: earlier });
      this.device.model.touch(this);
    };
  }

  acquire(proof: readonly Point[], call: CallSite): void {
    this.phase = "acquiring";
    this.submission = undefined;
    this.proof = proof;
    if (this.shared) prove(proof, call);
  }

  markSeen(): void {
    if (this.phase === "acquiring") this.phase = "signalled";
  }

  reset(call: CallSite): void {
    const keepsProof = this.phase !== "acquiring" && !this.proof.every(isProven);
    if (this.phase !== "unsignalled" && !keepsProof) this.clearedAt = call.number;
    if (!keepsProof) this.proof = [];
    this.phase = "unsignalled";
    this.submission = undefined;
    this.device.model.touch(this);
  }

  share(call: CallSite): void {
    this.shared = true;
    prove(this.proof, call);
  }
}
