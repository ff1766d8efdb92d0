// Sizes at which comparing every pair, or a pattern that backtracks, would not finish.
import { mayBeSameCallers } from "./counted-callers";
import { parseWording } from "../../src/checker/other-layers/wording";
import { KnownFindings, readTerms } from "../../src/checker/run/terms";
import { applyBaseline } from "../../src/baseline/baseline";
import { parseBaseline, renderBaseline } from "../../src/baseline/baseline-file";
import { FORMATS } from "../../src/formats/formats";
import { renderSummary } from "../../src/formats/summary";
import { finding, reportOf } from "./samples";

const callThrough = (names: string, command = "vkQueueSubmit") => ({
  command,
  thread: "1",
  stack: names.split(" ").map((name, index) => {
    const [, known = name, file = "a.c"] = /(.*)@(.*)/.exec(name) ?? [];
    return {
      module: "app",
      offset: `0x${index}`,
      function: known,
      file,
      line: Number(/\d+/.exec(name)?.[0] ?? 0) + 1,
    };
  }),
});
const through = (names: string) => finding({ call: callThrough(names) });
const leakThrough = (names: string) =>
  finding({
    rule: "object-outlives-device",
    related: [{ label: "created", call: callThrough(names, "vkCreateFence") }],
  });

describe.each([
  ["a lost wrapper", through, "submit f# main", "f# main"],
  ["a wrapper that is back", through, "f# main", "submit f# main"],
  ["tests that differ in their class", through, "submit T#::TestBody", "T#::TestBody"],
  ["functions that differ in their file", through, "submit init@#.c main", "init@#.c main"],
  ["names that lost their class", through, "Queue::submit C::f# main", "submit f# main"],
  ["leaks", leakThrough, "create f# main", "f# main"],
])("an optimised build against its baseline: %s", (_, make, recorded, optimised) => {
  const SIZE = 1000;
  const many = (names: string, length: number) =>
    Array.from({ length }, (_, index) => make(names.replaceAll("#", String(index))));
  const baseline = parseBaseline(Buffer.from(renderBaseline(many(recorded, SIZE))));
  const findings = many(optimised, SIZE + 1);
  const expected = findings.map((_, index) => index < SIZE);
  beforeEach(() => mayBeSameCallers.mockClear());

  function expectFewComparisons() {
    expect(mayBeSameCallers.mock.calls.length).toBeGreaterThanOrEqual(SIZE);
    expect(mayBeSameCallers.mock.calls.length).toBeLessThan(5 * SIZE);
  }

  test("in the run", () => {
    const judged = applyBaseline(reportOf(findings), baseline).findings;
    expect(judged.map((each) => each.baseline === "known")).toEqual(expected);
    expectFewComparisons();
  });

  test("in the checker", () => {
    const known = new KnownFindings({ ...readTerms(undefined), baseline });
    findings.forEach((each, number) => known.add(number, each));
    expect(findings.map((_, number) => known.excuses(number, 1))).toEqual(expected);
    expectFewComparisons();
  });
});

const LONG = 900_000;
const filled = (piece: string): string => piece.repeat(LONG / piece.length);

test.each([
  ["one word", `${filled("a")} b`],
  ["nested brackets", filled("<").slice(LONG / 2) + filled(">").slice(LONG / 2)],
  ["a trait", `<${filled("a")}`],
  ["clones", filled(" [clone ")],
  ["lambdas", `operator ${filled("{lambda")}\n.`],
  ["parentheses", filled(" (")],
  ["versions", `${filled(".1")}x`],
  ["spaces", `a${filled(" ")}b`],
  ["marks", filled("#")],
])("a long name in a report or a baseline is read in one pass: %s", (_, text) => {
  const odd = finding({ frame: { function: text, module: text, file: undefined } });
  const entry = { id: odd.id, from: [text], lines: 1 };
  const report = applyBaseline(reportOf([odd]), [entry]);
  for (const render of Object.values(FORMATS)) expect(render(report, "error")).toContain(odd.id);
  expect(renderSummary(report, { directory: "", colour: false, verbose: true })).toContain(
    "checked",
  );
  expect(parseWording("id", `${text} The Vulkan spec states: ${text}.`).notes).not.toEqual([]);
});
