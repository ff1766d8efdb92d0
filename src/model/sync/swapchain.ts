import type { PresentedImage } from "../api/calls";
import type { CallSite } from "../api/views";
import type { Key } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Attempt } from "../progress/attempt";
import { presume, prove } from "../progress/proof";
import { Sequence, type Dependency, type Point } from "../progress/sequence";
import type { TrackedPresent } from "./present";
import { PresentIds } from "./present-ids";

/** Past these the oldest go, so a wait proves more than it should. */
const REMEMBERED_ACQUIRES = 64;

export type PresentName = "id" | "displayId";

export class Swapchain implements MayHaveTwins {
  twins = 0;
  isAmbiguous = false;
  /** By image index: what its last present waited on. */
  private readonly awaited = new Map<number, readonly Dependency[]>();
  private readonly presentsBy = { id: new PresentIds(), displayId: new PresentIds() };
  private acquires: { readonly end: Point; readonly order: number }[] = [];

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
  startAcquire(image: number, attempt: Attempt): Sequence {
    const sequence = new Sequence();
    const dependencies = this.dependenciesOf(image);
    if (dependencies.length > 0)
      sequence.prerequisites.push({ position: 1, dependencies, isWait: false });
    sequence.last = 2;
    this.acquires = this.acquires.filter(({ end }) => end.sequence.proven === 0);
    this.acquires.push({ end: sequence.end, order: attempt.site.order });
    const oldest = this.acquires.length > REMEMBERED_ACQUIRES ? this.acquires.shift() : undefined;
    if (oldest) attempt.presumeFinished([oldest.end]);
    return sequence;
  }

  /** The unfinished acquires up to that place in the log. */
  acquiresUpTo(order: number): Point[] {
    return this.acquires.filter((acquire) => acquire.order <= order).map(({ end }) => end);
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
