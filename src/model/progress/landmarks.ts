// A program may never wait, and then its signals and waits would pile up without end. But a proof
// matters only where it finishes something that is alive: a command buffer, or the use of a fence or a
// semaphore. Those positions are landmarks, and old entries with none between them can be merged.
import type { Deque } from "../basics/collections";
import {
  condensed,
  isPoint,
  isProven,
  type Dependency,
  type Point,
  type Prerequisite,
  type Sequence,
} from "./sequence";

/** So many of the newest entries of a list stay as they are. */
const NEVER_MERGED = 2048;

/** An acquire's sequence has nothing but its semaphore and its fence. */
const syncPositionsIn = (sequence: Sequence): number[] =>
  sequence.owner?.syncPositionsIn(sequence) ?? [1];

/** Whether proving the point would finish a landmark. */
export function finishesSomething({ sequence, position }: Point): boolean {
  const isNews = (landmark: number): boolean => landmark > sequence.proven && landmark <= position;
  return (
    isNews(position) &&
    (isNews(sequence.firstWork?.position ?? 0) || syncPositionsIn(sequence).some(isNews))
  );
}

class Landmarks {
  private readonly positions: Float64Array;

  constructor(sequence: Sequence, others: readonly number[] = []) {
    const positions = [...others, ...syncPositionsIn(sequence)];
    for (let work = sequence.firstWork; work; work = work.later) positions.push(work.position);
    this.positions = Float64Array.from(positions).sort();
  }

  /** Whether a proof up to `to` finishes one that a proof up to `from` does not. */
  lieBetween(from: number, to: number): boolean {
    let low = 0;
    for (let high = this.positions.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (Number(this.positions[middle]) > from) high = middle;
      else low = middle + 1;
    }
    return (this.positions[low] ?? Infinity) <= to;
  }
}

function memoised(make: (sequence: Sequence) => Landmarks): typeof make {
  const made = new Map<Sequence, Landmarks>();
  return (sequence) => {
    const landmarks = made.get(sequence) ?? make(sequence);
    made.set(sequence, landmarks);
    return landmarks;
  };
}

const itemsOf = <T>(list: Deque<T>): T[] =>
  Array.from({ length: list.length }, (_, index) => list.at(index) as T);

/** Returns the length at which to merge again, by when the cost of this time is paid for. */
function mergeOld<T>(
  list: Deque<T>,
  sequence: Sequence | undefined,
  merge: (old: T[]) => T[],
): number {
  if (list.length >= 2 * NEVER_MERGED) {
    const items = itemsOf(list);
    const newest = items.splice(-NEVER_MERGED);
    while (list.length > 0) list.pop();
    for (const item of [...merge(items), ...newest]) list.push(item);
  }
  return 2 * Math.max(NEVER_MERGED, list.length) + (sequence?.owner?.liveCount ?? 0);
}

/**
 * For points that a wait may name. Of each run that would all prove the same, only
 * the last stays, as `join` makes it. Returns the length at which to do this again.
 */
export function mergePoints<T extends Point>(
  points: Deque<T>,
  join: (first: T, last: T) => T,
): number {
  return mergeOld(points, points.last?.sequence, (old) => {
    const landmarksIn = memoised((sequence) => {
      const { prerequisites, proven, observed } = sequence;
      const waits = itemsOf(prerequisites).map((wait) => wait.mergedFrom ?? wait.position);
      return new Landmarks(sequence, [...waits, proven + 1, observed + 1]);
    });
    const proveTheSame = ({ sequence, position }: Point, later: Point | undefined): boolean =>
      later?.sequence === sequence && !landmarksIn(sequence).lieBetween(position, later.position);
    // The next to happen says how far the host may signal.
    const next = old.find((point) => !isProven(point));
    const merged: T[] = [];
    let first: T | undefined;
    old.forEach((point, index) => {
      first ??= point;
      if (point !== next && proveTheSame(point, old[index + 1])) return;
      merged.push(first === point ? point : join(first, point));
      first = undefined;
    });
    return merged;
  });
}

/** Undefined if it waits for a value that nobody has promised. */
function resolved({ dependencies }: Prerequisite): Dependency[] | undefined {
  const sources = dependencies.map((each) => (isPoint(each) ? [each] : each.resolve()));
  return sources.every((source) => source !== undefined) ? sources.flat() : undefined;
}

/** The prerequisites of a run as those of its end. proof.ts deals with a proof that ends within it. */
function joined(run: readonly Prerequisite[], sequence: Sequence): readonly Prerequisite[] {
  const [first, last] = [run[0], run.at(-1)];
  if (!first || !last || run.length <= 2) return run;
  const outstanding = (all: readonly Dependency[]): Dependency[] =>
    condensed(all.filter((each) => !isPoint(each) || !isProven(each)));
  const { position } = last;
  const waits = run.filter(({ isWait }) => isWait && sequence.isOrdered);
  return [
    {
      position,
      dependencies: outstanding(run.flatMap((each) => resolved(each) ?? [])),
      isWait: false,
      mergedFrom: first.mergedFrom ?? first.position,
    },
    {
      position,
      dependencies: outstanding(waits.flatMap(({ dependencies }) => dependencies.filter(isPoint))),
      isWait: true,
    },
  ];
}

/** One that is the first to need some landmark stays as it is. */
export function mergePrerequisites(sequence: Sequence): void {
  sequence.mergeAt = mergeOld(sequence.prerequisites, sequence, (old) => {
    const landmarksIn = memoised((other) => new Landmarks(other));
    const needed = new Map<Sequence, number>();
    function needsLandmark({ sequence, position }: Point): boolean {
      const before = needed.get(sequence) ?? sequence.proven;
      needed.set(sequence, Math.max(before, position));
      return landmarksIn(sequence).lieBetween(before, position);
    }

    const runs: Prerequisite[][] = [];
    let run: Prerequisite[] = [];
    for (const next of old) {
      const staysAlone = resolved(next)?.filter(isPoint).filter(needsLandmark).length !== 0;
      const start = run[0]?.mergedFrom ?? run[0]?.position;
      if (
        staysAlone ||
        start === undefined ||
        landmarksIn(sequence).lieBetween(start, next.position)
      )
        runs.push((run = []));
      run.push(next);
      if (staysAlone) run = [];
    }
    return runs.flatMap((each) => joined(each, sequence));
  });
}
