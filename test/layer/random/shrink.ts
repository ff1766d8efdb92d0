// fast-check would start a process for each candidate. This tries a whole generation in one.

function withRunsRemoved<T>(items: readonly T[]): T[][] {
  const candidates: T[][] = [];
  for (let length = items.length >> 1; length >= 1; length >>= 1)
    for (let start = 0; start < items.length; start += length)
      candidates.push(items.toSpliced(start, length));
  return candidates;
}

/** `firstFailing` returns the index of the first candidate that still fails, or -1. */
export function shrink<T>(
  failing: readonly T[],
  firstFailing: (candidates: T[][]) => number,
): readonly T[] {
  const candidates = withRunsRemoved(failing);
  const smaller = candidates[firstFailing(candidates)];
  return smaller === undefined ? failing : shrink(smaller, firstFailing);
}
