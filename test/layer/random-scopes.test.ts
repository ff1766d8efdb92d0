// Random programs with scopes, which are legal by construction but for the lines that say otherwise.
import fc from "fast-check";
import { MODES, runFailure, runScripts } from "../harness/puppet";
import { parseScript } from "../harness/script";
import { expectModesToAgree } from "./random/modes";
import { linesOf, turns, type Turn } from "./random/scopes/program";
import { isMistake, testVariants } from "./random/variants";

const sample = (seed: number) => fc.sample(turns, { seed, numRuns: 30, unbiased: true });

testVariants({ sample, linesOf });

const legalLines = (chosen: readonly Turn[]) => linesOf(chosen).filter((line) => !isMistake(line));

describe("the default mode and always_ask give the same messages", () => {
  test("with mistakes let through", () => {
    expectModesToAgree(sample, (chosen) =>
      linesOf(chosen)
        .map((line) => line.replace(/=>.*/, "allow"))
        .join("\n"),
    );
  });

  test.each([
    ["let through", "allow"],
    ["refused", ""],
  ])("with begins and ends left out, and what follows %s", (_, word) => {
    const isLeftOut = (line: string, index: number) =>
      index % 7 === 0 && /^(begin-|end-|next-|label )/.test(line);
    expectModesToAgree(sample, (chosen) =>
      legalLines(chosen)
        .flatMap((line, index) => (isLeftOut(line, index) ? [] : [`${line} ${word}`]))
        .join("\n"),
    );
  });
});

// A pass that suspends or resumes would leave its other half alone, which is a second mistake.
test.each(Object.entries(MODES))("%s: a forgotten begin is one message", (_, environment) => {
  const scripts = sample(1).flatMap((chosen) => {
    const lines = legalLines(chosen);
    const forgotten = lines.findLastIndex((line) =>
      /^begin-(pass |rendering .*flags=0)/.test(line),
    );
    if (forgotten < 0) return [];
    return [
      lines.flatMap((line, index) => (index === forgotten ? [] : `${line} allow`)).join("\n"),
    ];
  });
  const run = runScripts(scripts, { environment });
  expect(runFailure(run)).toBeUndefined();
  expect(scripts.length).toBeGreaterThan(20);
  const found = run.outcomes.map((steps) =>
    steps.flatMap(({ call, messages }) => messages.map(({ id }) => `${call} => ${id}`)),
  );
  expect(found.filter((messages) => messages.length !== 1)).toEqual([]);
});

test("the programs are mostly legal, yet hold every kind of mistake and of scope", () => {
  const lines = sample(1).flatMap(linesOf);
  const mistakes = lines.filter(isMistake);
  expect(mistakes.length / lines.length).toBeLessThan(0.2);
  const ids = parseScript(mistakes.join("\n")).flatMap(({ ids }) => ids);
  expect([...new Set(ids.map((id) => id.replace(/^.*-/, "")))].sort().join(" ")).toBe(
    "00060 00061 00096 00099 00100 00102 00104 00909 00910 01815 01912 01913 01922 01923 " +
      "01978 01980 01985 01986 02841 06014 06015 06019 06020 06024 06025 06026 06028 06161 " +
      "06162 06193 06999 07004 07007 09553 09680 09681 10914 renderpass suspended",
  );
  const legal = lines.filter((line) => !isMistake(line));
  for (const pattern of [
    /^next-subpass .*contents=secondaries/,
    /^begin-rendering [abc] .*resuming\|suspending\|secondaries/,
    /^begin-rendering s\d+ .*resuming/,
    /^begin s\d+ .*subpass=1 framebuffer=frame2/,
    /^begin s\d+ .*renderingFlags=suspending/,
    /^begin-query s\d+ /,
    /^begin-conditional /,
    /^submit2 q a,b,c/,
  ])
    expect(legal).toContainEqual(expect.stringMatching(pattern));
});
