import type { CallSite } from "../api/views";
import { Deque } from "../basics/collections";

export interface Point {
  readonly sequence: Sequence;
  readonly position: number;
}

/** Met by all of its points, or if `anyOf` by one. */
export interface Need {
  readonly points: readonly Point[];
  readonly anyOf: boolean;
  /** Nothing that is known meets it, so `points` is a guess. */
  readonly unexplained?: true;
  /** Only the program can know whether it is met. */
  readonly unknowable?: true;
}

/** Something that is waited for, and whose source can be named only when the wait is over. */
export interface Condition {
  need(): Need;
  /** The wait counts as over, even if its source is still to come. */
  assumeMet(): void;
  /** What can stand for it from now on. Undefined while nothing that is submitted meets it. */
  resolve(): Dependency[] | undefined;
}

export type Dependency = Point | Condition;

/** A signal from outside Vulkan, which the program may know to be missing. */
export const UNKNOWN_SIGNAL: Condition = {
  need: () => ({ points: [], anyOf: false, unknowable: true }),
  assumeMet: () => undefined,
  resolve: () => [UNKNOWN_SIGNAL],
};

/** Nothing from `position` on can finish before these have. */
export interface Prerequisite {
  readonly position: number;
  readonly dependencies: readonly Dependency[];
  /** The program asked for it with a semaphore. Any other is only assumed. */
  readonly isWait: boolean;
  /** It stands for several old ones, of which the first had this position. */
  mergedFrom?: number | undefined;
}

/** The device, as far as it knows what else but command buffers waits for a proof. */
export interface SequenceOwner {
  /** How many command buffers, fences and semaphores there are. */
  readonly liveCount: number;
  /** Where the pending uses of its fences and semaphores end. */
  syncPositionsIn(sequence: Sequence): number[];
}

/** Something that ends when its point is proven. */
export interface Work extends Point {
  earlier: Work | undefined;
  later: Work | undefined;
  /** Must take it out of its sequence. */
  finish(provenBy: CallSite): void;
}

export const isPoint = (dependency: Dependency): dependency is Point => "sequence" in dependency;
export const isProven = (point: Point): boolean => point.position <= point.sequence.proven;
export const isObserved = (point: Point): boolean => point.position <= point.sequence.observed;
export const isKnownMet = (dependency: Dependency): boolean =>
  isPoint(dependency) && isObserved(dependency);

/** The unobserved points, and of those only the latest in each sequence. */
export function latestPoints(points: readonly Point[]): Point[] {
  const latest = new Map<Sequence, Point>();
  for (const point of points) {
    if (point.position > (latest.get(point.sequence)?.position ?? point.sequence.observed))
      latest.set(point.sequence, point);
  }
  return [...latest.values()];
}

/** The same demand, without what is observed or implied by the rest. */
export function condensed(dependencies: readonly Dependency[]): Dependency[] {
  const conditions = new Set(dependencies.filter((dependency) => !isPoint(dependency)));
  return [...latestPoints(dependencies.filter(isPoint)), ...conditions];
}

/** Work in an order such that seeing one piece finish proves all before it. */
export class Sequence {
  /** All work up to here counts as finished. */
  proven = 0;
  /**
   * The program was seen to learn that, up to here. The rest is only presumed finished, and so is no
   * evidence: the program may know that it cannot have run yet.
   */
  observed = 0;
  /** Up to here a wait for idleness has shown it, which rests on no assumed order. */
  idleUpTo = 0;
  last = 0;
  /** The place in the log of the last call that added to it. */
  lastOrder = 0;
  readonly prerequisites = new Deque<Prerequisite>();
  /** With that many prerequisites it is time to merge old ones. */
  mergeAt = 0;
  /** Undefined for an acquire's. */
  owner: SequenceOwner | undefined = undefined;
  /** By position. A buffer is listed once, so memory does not grow with submissions. */
  firstWork: Work | undefined = undefined;
  private lastWork: Work | undefined = undefined;

  /** `isOrdered` if Vulkan promises that a wait in it holds back every later signal. */
  constructor(readonly isOrdered = false) {}

  get end(): Point {
    return { sequence: this, position: this.last };
  }

  add(work: Work): void {
    let earlier = this.lastWork;
    // Only undoing a submit puts work back among later work.
    while (earlier && earlier.position > work.position) earlier = earlier.earlier;
    const later = earlier ? earlier.later : this.firstWork;
    this.join(earlier, work);
    this.join(work, later);
  }

  remove(work: Work): void {
    this.join(work.earlier, work.later);
    work.earlier = work.later = undefined;
  }

  private join(earlier: Work | undefined, later: Work | undefined): void {
    if (earlier) earlier.later = later;
    else this.firstWork = later;
    if (later) later.earlier = earlier;
    else this.lastWork = earlier;
  }
}
