// No name is longer, and the cost grows with the product of the lengths.
const LONGEST_COMPARED = 120;
/** An edit distance is dear, so of thousands of ids only this many get one. */
const SHORTLIST_LENGTH = 16;
const TYPO_DISTANCE = 2;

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

/** Whether at most `edits` turn the rest of `left` into the rest of `right`. */
function isWithin(edits: number, left: string, right: string, leftAt = 0, rightAt = 0): boolean {
  if (Math.abs(left.length - leftAt - (right.length - rightAt)) > edits) return false;
  for (; leftAt < left.length && left[leftAt] === right[rightAt]; rightAt++) leftAt++;
  if (leftAt >= left.length || rightAt >= right.length) return true;
  return (
    edits > 0 &&
    (isWithin(edits - 1, left, right, leftAt + 1, rightAt + 1) ||
      isWithin(edits - 1, left, right, leftAt + 1, rightAt) ||
      isWithin(edits - 1, left, right, leftAt, rightAt + 1))
  );
}

/** Whether the words, both in lower case, are two edits apart at most. Far quicker than `editDistance`. */
export const isTypoOf = (word: string, meant: string): boolean =>
  isWithin(TYPO_DISTANCE, word, meant);

/** The candidates that have most pieces of the word, and then a length most like its own. */
function shortlist(word: string, candidates: readonly string[]): readonly string[] {
  if (candidates.length <= SHORTLIST_LENGTH) return candidates;
  const pieces = word.slice(0, LONGEST_COMPARED).match(/.{1,3}/g) ?? [];
  return candidates
    .map((candidate) => {
      const lower = candidate.toLowerCase();
      const missing = pieces.filter((piece) => !lower.includes(piece)).length;
      return { candidate, missing, gap: Math.abs(lower.length - word.length) };
    })
    .sort((a, b) => a.missing - b.missing || a.gap - b.gap)
    .slice(0, SHORTLIST_LENGTH)
    .map(({ candidate }) => candidate);
}

/** The candidate that `word` most likely stands for. One that contains it wins over any other. */
export function nearest(word: string, candidates: readonly string[]): string {
  const lower = word.toLowerCase();
  const containing = candidates.filter((candidate) => candidate.toLowerCase().includes(lower));
  const typos = candidates.filter((candidate) => isTypoOf(lower, candidate.toLowerCase()));
  const likely = [containing, typos].find(({ length }) => length > 0) ?? candidates;
  const ranked = shortlist(lower, likely)
    .map((candidate) => ({ candidate, distance: editDistance(word, candidate) }))
    .sort((a, b) => a.distance - b.distance);
  return ranked[0]?.candidate ?? "";
}
