// No name is longer, and the cost grows with the product of the lengths.
const LONGEST_COMPARED = 120;

export function editDistance(first: string, second: string): number {
  const left = first.slice(0, LONGEST_COMPARED).toLowerCase();
  const right = second.slice(0, LONGEST_COMPARED).toLowerCase();
  let above = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 0; row < left.length; row++) {
    const costs = [row + 1];
    for (let column = 0; column < right.length; column++) {
      const replace = (above[column] ?? 0) + (left[row] === right[column] ? 0 : 1);
      costs.push(Math.min(replace, (above[column + 1] ?? 0) + 1, (costs[column] ?? 0) + 1));
    }
    above = costs;
  }
  return above[right.length] ?? 0;
}

/** The candidate that `word` most likely stands for. One that contains it wins over any other. */
export function nearest(word: string, candidates: readonly string[]): string {
  const lower = word.toLowerCase();
  const containing = candidates.filter((candidate) => candidate.toLowerCase().includes(lower));
  const ranked = (containing.length > 0 ? containing : candidates)
    .map((candidate) => ({ candidate, distance: editDistance(word, candidate) }))
    .sort((a, b) => a.distance - b.distance);
  return ranked[0]?.candidate ?? "";
}
