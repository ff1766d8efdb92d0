// The indexed matching, held against one that tries every pair.
import fc from "fast-check";
import { mayBeSameCallers } from "../../src/findings/callers";
import { CallerIndex } from "../../src/baseline/caller-index";
import { Matching } from "../../src/baseline/matching";

const names = ["a", "b", "A::a", "B::a", "N::A::a", "??", "c", "d", "e"];
const caller = fc
  .tuple(fc.constantFrom(...names), fc.constantFrom(" (x.c)", " (x.c)", " (y.c)", ""))
  .map((parts) => parts.join(""));
const lists = (longest: number) => fc.array(fc.array(caller, { maxLength: longest }));

test("the index leaves out no list that fits", () => {
  const property = fc.property(lists(12), fc.array(caller, { maxLength: 12 }), (olds, now) => {
    const found = new Set(new CallerIndex(olds, (old) => old).candidates(now).flat());
    return olds.every((old) => found.has(old) || !mayBeSameCallers(old, now));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

function mostPairs(olds: string[][], [now, ...rest]: string[][]): number {
  if (!now) return 0;
  const paired = olds.map((old, index) =>
    mayBeSameCallers(old, now) ? 1 + mostPairs(olds.toSpliced(index, 1), rest) : 0,
  );
  return Math.max(mostPairs(olds, rest), ...paired);
}

test("as many findings are excused as can be", () => {
  const few = lists(3).map((all) => all.slice(0, 5));
  const property = fc.property(few, few, (olds, nows) => {
    // With a call on one side only, no fit is exact, and any finding may be moved.
    const matching = new Matching(olds.map((from) => ({ id: "a", from })));
    const hint = { line: "", message: "" };
    matching.addAll(nows.map((from) => ({ id: "a", call: "vkA", from, hint })));
    expect(matching.places.size).toBe(mostPairs(olds, nows));
    expect(new Set(matching.places.values()).size).toBe(matching.places.size);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
