// A recording with very many active queries.
import type { CallSite } from "../../src/model/api/views";
import { LIMIT_REACHED, listenForLimits } from "../../src/model/basics/limits";
import { TrackedScopes } from "../../src/model/commands/scopes";

const openedBy = { command: "vkCmdBeginQueryIndexedEXT", number: 1 } as CallSite;

function begin(count: number, indexOf: (number: number) => number) {
  const problems: string[] = [];
  listenForLimits((problem) => problems.push(problem));
  const scopes = new TrackedScopes();
  for (let number = 0; number < count; number++) {
    const slot = { pool: 1n, number };
    const query = { type: 0, index: indexOf(number), flags: 0, statistics: 0 };
    scopes.beginInner({ kind: "query", label: "", openedBy, query, slot }, scopes.queryIn(slot));
  }
  return { scopes, problems };
}

test("any number of forgotten ends is followed, at a constant cost for each", () => {
  const { scopes, problems } = begin(100_000, () => 0);
  expect(problems).toEqual([]);
  expect(scopes.areKnown).toBe(true);
  expect(scopes.inner.length).toBeLessThanOrEqual(16);
  expect(scopes.queryIn({ pool: 1n, number: 7 })?.place).toBe("reported");
});

test("64 queries of different indices are followed, and one more makes validation incomplete", () => {
  expect(begin(64, (number) => number).problems).toEqual([]);
  const { scopes, problems } = begin(65, (number) => number);
  expect(problems).toEqual([`${LIMIT_REACHED}a recording has more than 64 active queries`]);
  expect(scopes.areKnown).toBe(false);
});
