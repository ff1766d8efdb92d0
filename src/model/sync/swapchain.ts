import type { PresentedImage } from "../api/calls";
import type { CallSite } from "../api/views";
import type { Key } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Attempt } from "../progress/attempt";
import { presume, prove } from "../progress/proof";
import { Sequence, isProven, type Dependency, type Point } from "../progress/sequence";
import type { TrackedPresent } from "./present";
import { PresentIds } from "./present-ids";

const FEWEST_BEFORE_TIDYING = 64;

interface Acquire {
  readonly end: Point;
  readonly order: number;
  /** False once its fence is reset, reused or destroyed. While it is pending, that is reported. */
  readonly hasItsFence: () => boolean;
}

export type PresentName = "id" | "displayId";

export class Swapchain implements MayHaveTwins {
  twins = 0;
  isAmbiguous = false;
  /** By image index: what its last present waited on. */
  private readonly awaited = new Map<number, readonly Dependency[]>();
  private readonly presentsBy = { id: new PresentIds(), displayId: new PresentIds() };
  private acquires: Acquire[] = [];
  private tidyAt = FEWEST_BEFORE_TIDYING;

  private readonly lastPresents = new Map<number, TrackedPresent>();

  /** `holdsSemaphores` unless its present mode is a shared one or unknown, or it is retired. */
  constructor(
    readonly key: Key,
    public holdsSemaphores = false,
    readonly oldSwapchain: Key = 0,
  ) {}

  present(
    { index: image, id, displayId }: PresentedImage,
    point: TrackedPresent,
    awaited: readonly Dependency[],
    attempt: Attempt,
  ): void {
    const before = this.dependenciesOf(image);
    this.awaited.set(image, awaited);
    this.release(image);
    this.lastPresents.set(image, point);
    this.presentsBy.id.add(id, point, attempt);
    this.presentsBy.displayId.add(displayId, point, attempt);
    if (this.isAmbiguous) attempt.presumeFinished([point]);
    attempt.onFailure(() => this.awaited.set(image, before));
  }

  /** The last present of that image, or of each, holds its semaphores no longer. */
  release(image?: number): void {
    const presents =
      image === undefined ? this.lastPresents.values() : [this.lastPresents.get(image)];
    for (const present of presents) if (present) present.isReleased = true;
  }

  /** What must finish before the image can be used again. */
  dependenciesOf(image: number): readonly Dependency[] {
    return this.awaited.get(image) ?? [];
  }

  /** For an acquire with a fence. Its semaphore is signalled at position 1, and its fence at 2. */
  startAcquire(image: number, attempt: Attempt, hasItsFence: () => boolean): Sequence {
    const sequence = new Sequence();
    const dependencies = this.dependenciesOf(image);
    if (dependencies.length > 0)
      sequence.prerequisites.push({ position: 1, dependencies, isWait: false });
    sequence.last = 2;
    if (this.acquires.length >= this.tidyAt) this.tidyAcquires(attempt);
    this.acquires.push({ end: sequence.end, order: attempt.site.order, hasItsFence });
    return sequence;
  }

  private tidyAcquires(attempt: Attempt): void {
    const pending = this.acquires.filter(({ end }) => end.sequence.proven === 0);
    attempt.presumeFinished(pending.filter((each) => !each.hasItsFence()).map(({ end }) => end));
    this.acquires = pending.filter((each) => each.hasItsFence());
    this.tidyAt = Math.max(FEWEST_BEFORE_TIDYING, 2 * this.acquires.length);
  }

  /** The unfinished acquires up to that place in the log. */
  acquiresUpTo(order: number): Point[] {
    return this.acquires
      .filter((acquire) => acquire.order <= order && !isProven(acquire.end))
      .map(({ end }) => end);
  }

  /** What a successful wait for that present id proves. */
  proofOf(id: bigint): Point[] {
    const present = this.presentsBy.id.find(id);
    return present ? [present] : [];
  }

  /** Where the id does not say which present the timing is of, the program may know all the same. */
  seeTiming(namedBy: PresentName, id: bigint, site: CallSite): void {
    const ids = this.presentsBy[namedBy];
    const named = id !== 0n && ids.areRising ? ids.find(id) : undefined;
    const presents = named ? [named] : [...this.lastPresents.values()];
    for (const { queue, position } of presents)
      queue.watchedPresents = Math.max(queue.watchedPresents, position);
    (named ? prove : presume)(presents, site);
  }

  /** Takes every present so far for finished. */
  presumePresented(site: CallSite): void {
    presume([...this.awaited.values()].flat(), site);
  }
}
