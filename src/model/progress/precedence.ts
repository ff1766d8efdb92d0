// Which work semaphores put before other work. Where inference.ts errs towards proving more, this errs
// towards less: what it finds may become an accusation.
import {
  isPoint,
  isProven,
  latestPoints,
  type Dependency,
  type Point,
  type Prerequisite,
  type Sequence,
} from "./sequence";

/** What a prerequisite and all before it wait for, so that a long backlog is walked only once. */
const AWAITED_SO_FAR = new WeakMap<Prerequisite, readonly Point[]>();

const isInOrder = ({ sequence }: Point): boolean => sequence.isOrdered;

const awaitedBy = ({ isWait, dependencies }: Prerequisite): Point[] =>
  isWait ? dependencies.filter(isPoint) : [];

/** The latest come last. */
function awaitedUpTo({ sequence: { prerequisites }, position }: Point): Point[] {
  let index = prerequisites.search((next) => next.position > position) - 1;
  const last = prerequisites.at(index);
  const found: (readonly Point[])[] = [];
  for (let next = last; next; next = prerequisites.at(--index)) {
    const known = AWAITED_SO_FAR.get(next);
    found.push(known ?? awaitedBy(next));
    if (known) break;
  }
  const points = found.flat().filter((point) => !isProven(point));
  const binds = points.filter((point) => !isInOrder(point)).reverse();
  const latest = latestPoints(points.filter(isInOrder));
  if (last && binds.length === 0) AWAITED_SO_FAR.set(last, latest);
  return [...binds, ...latest];
}

/** A sparse bind's signals come after the waits of their own batch, and after no other's. */
function awaitedAt({ sequence: { prerequisites }, position }: Point): Point[] {
  const own = prerequisites.at(prerequisites.search((next) => next.position >= position));
  return own?.position === position ? awaitedBy(own) : [];
}

/**
 * Returns whether a point must be reached before all of the dependencies can be met. A condition
 * counts for nothing, since a signal that is still to come may meet it.
 */
export function precedes(dependencies: readonly Dependency[]): (point: Point) => boolean {
  const ends = new Map<Sequence, number>();
  const batches = new Map<Sequence, Set<number>>();
  const isReached = ({ sequence, position }: Point): boolean =>
    sequence.isOrdered
      ? position <= (ends.get(sequence) ?? 0)
      : batches.get(sequence)?.has(position) === true;

  const todo = dependencies.filter(isPoint);
  for (let point = todo.pop(); point; point = todo.pop()) {
    const { sequence, position } = point;
    if (isReached(point)) continue;
    if (sequence.isOrdered) ends.set(sequence, position);
    else batches.set(sequence, (batches.get(sequence) ?? new Set<number>()).add(position));
    for (const next of sequence.isOrdered ? awaitedUpTo(point) : awaitedAt(point)) todo.push(next);
  }
  return isReached;
}
