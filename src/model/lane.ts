import type { TrackedBuffer } from "./buffer";
import { Deque } from "./collections";
import type { Timeline } from "./timeline";
import type { PendingUse } from "./views";

/**
 * A place in a lane. Serials come from call numbers: the work of call N takes serials above N - 1
 * and up to N.
 */
export interface Point {
  readonly lane: Lane;
  readonly serial: number;
}

export interface TimelineValue {
  readonly timeline: Timeline;
  readonly value: bigint;
}

export type Dependency = Point | TimelineValue;

/** Nothing from `serial` on can finish before these have. */
export interface Gate {
  readonly serial: number;
  readonly dependencies: readonly Dependency[];
}

export interface Use extends PendingUse, Point {
  readonly buffer: TrackedBuffer;
  earlier: Use | undefined;
  later: Use | undefined;
}

export const isProven = (point: Point): boolean => point.serial <= point.lane.proven;

/** The unproven points, and of those only the latest in each lane. */
export function latestPoints(points: readonly Point[]): Point[] {
  const latest = new Map<Lane, Point>();
  for (const point of points) {
    if (point.serial > (latest.get(point.lane)?.serial ?? point.lane.proven))
      latest.set(point.lane, point);
  }
  return [...latest.values()];
}

/** Work in an order such that seeing one piece finish proves all before it. */
export class Lane {
  proven = 0;
  last = 0;
  readonly gates = new Deque<Gate>();
  /** Pending buffers by serial. A buffer is listed once, so memory does not grow with submissions. */
  firstUse: Use | undefined;
  private lastUse: Use | undefined;

  add(use: Use): void {
    let earlier = this.lastUse;
    // Only undoing a submit puts a use back among later ones.
    while (earlier && earlier.serial > use.serial) earlier = earlier.earlier;
    use.earlier = earlier;
    use.later = earlier ? earlier.later : this.firstUse;
    this.join(earlier, use);
    this.join(use, use.later);
  }

  remove(use: Use): void {
    this.join(use.earlier, use.later);
    use.earlier = use.later = undefined;
  }

  private join(earlier: Use | undefined, later: Use | undefined): void {
    if (earlier) earlier.later = later;
    else this.firstUse = later;
    if (later) later.earlier = earlier;
    else this.lastUse = earlier;
  }
}
