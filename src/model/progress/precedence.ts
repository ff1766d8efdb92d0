// Which work semaphores put before other work. Where inference.ts errs towards proving more, this errs
// towards less: what it finds may become an accusation.
import { isPoint, type Dependency, type Point, type Prerequisite, type Sequence } from "./sequence";

/**
 * Returns whether a point must be reached before all of the dependencies can be met. A condition
 * counts for nothing, since a signal that is still to come may meet it.
 */
export function precedes(dependencies: readonly Dependency[]): (point: Point) => boolean {
  const stretches = new Map<Sequence, { end: number; followed: number }>();
  const batches = new Map<Sequence, Set<number>>();
  const todo = dependencies.filter(isPoint);

  function follow({ isWait, dependencies }: Prerequisite): void {
    if (isWait) for (const awaited of dependencies) if (isPoint(awaited)) todo.push(awaited);
  }

  function reachInOrder({ sequence, position }: Point): void {
    const stretch = stretches.get(sequence) ?? { end: 0, followed: 0 };
    stretches.set(sequence, stretch);
    stretch.end = Math.max(stretch.end, position);
    for (; ; stretch.followed++) {
      const next = sequence.prerequisites.at(stretch.followed);
      if (!next || next.position > position) return;
      follow(next);
    }
  }

  /** A sparse bind's signals come after the waits of their own batch, and after no other's. */
  function reachBatch({ sequence, position }: Point): void {
    const reached = batches.get(sequence) ?? new Set();
    if (reached.has(position)) return;
    batches.set(sequence, reached.add(position));
    const { prerequisites } = sequence;
    const own = prerequisites.at(prerequisites.search((next) => next.position >= position));
    if (own?.position === position) follow(own);
  }

  for (let point = todo.pop(); point; point = todo.pop())
    if (point.sequence.isOrdered) reachInOrder(point);
    else reachBatch(point);
  return ({ sequence, position }) =>
    sequence.isOrdered
      ? position <= (stretches.get(sequence)?.end ?? 0)
      : batches.get(sequence)?.has(position) === true;
}
