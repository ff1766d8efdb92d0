// fast-check would start a process for each candidate. This tries many in one.

const CANDIDATES_PER_PROCESS = 40;

/** `firstFailing` returns the index of the first candidate that still fails, or -1. */
export function shrink<T>(
  failing: readonly T[],
  firstFailing: (candidates: T[][]) => number,
): readonly T[] {
  let shortest = failing;
  for (let length = Math.ceil(failing.length / 2); length >= 1; length >>= 1) {
    // From the end, since a later item seldom gives an earlier one its meaning.
    for (let end = shortest.length; end > 0;) {
      const count = Math.min(CANDIDATES_PER_PROCESS, Math.ceil(end / length));
      const candidates = Array.from({ length: count }, (_, index) => {
        const cut = end - index * length;
        return [...shortest.slice(0, Math.max(0, cut - length)), ...shortest.slice(cut)];
      });
      const index = firstFailing(candidates);
      shortest = candidates[index] ?? shortest;
      end -= (index < 0 ? count : index + 1) * length;
    }
  }
  return shortest.length < failing.length ? shrink(shortest, firstFailing) : shortest;
}
