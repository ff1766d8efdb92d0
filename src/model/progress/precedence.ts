// Which work semaphores put before other work. Where inference.ts errs towards proving more, this errs
// towards less: what it finds may become an accusation.
import { isPoint, type Dependency, type Point, type Sequence } from "./sequence";

/** Past this many waits, the rest are taken for unordered. */
const MOST_FOLLOWED = 4096;

/**
 * Returns whether a point must be reached before all of the dependencies can be met. A condition
 * counts for nothing, since a signal that is still to come may meet it.
 */
export function precedes(dependencies: readonly Dependency[]): (point: Point) => boolean {
  const reached = new Map<Sequence, { end: number; followed: number }>();
  const todo = dependencies.filter(isPoint);
  const named: Point[] = [];
  for (let point = todo.pop(); point && named.length < MOST_FOLLOWED; point = todo.pop()) {
    const { sequence, position } = point;
    named.push(point);
    if (!sequence.isOrdered) continue;
    const stretch = reached.get(sequence) ?? { end: 0, followed: 0 };
    reached.set(sequence, stretch);
    stretch.end = Math.max(stretch.end, position);
    for (; ; stretch.followed++) {
      const next = sequence.prerequisites.at(stretch.followed);
      if (!next || next.position > position) break;
      if (next.isWait) todo.push(...next.dependencies.filter(isPoint));
    }
  }
  return ({ sequence, position }) =>
    sequence.isOrdered
      ? position <= (reached.get(sequence)?.end ?? 0)
      : named.some((point) => point.sequence === sequence && point.position === position);
}
