// Random programs, judged by a simulated GPU. VKPOOL_TEST_SEED picks other programs.
import fc from "fast-check";
import { mismatches } from "../harness/mismatches";
import { MODES, runFailure, runScript, runScripts } from "../harness/puppet";
import { moves, type Move } from "./random/moves";
import { isMistake, linesOf } from "./random/program";

const seed = Number(process.env.VKPOOL_TEST_SEED ?? 1);
const samples = fc.sample(moves, { seed, numRuns: 300 });
const programs = samples.map(linesOf);

/** Each picks the mistakes that stay in a program. */
const VARIANTS: Record<string, (lines: string[]) => string[]> = {
  "a legal program gives no finding": (lines) => lines.filter((line) => !isMistake(line)),
  "one mistake gives its VUID and nothing else": (lines) => {
    const last = lines.findLastIndex(isMistake);
    return lines.filter((line, index) => !isMistake(line) || index === last);
  },
  "every mistake gives its VUID": (lines) => lines,
};

describe.each(Object.entries(MODES))("%s", (_, environment) => {
  test.each(Object.entries(VARIANTS))("%s", (_, choose) => {
    const run = runScripts(
      programs.map((lines) => choose(lines).join("\n")),
      { environment },
    );
    expect(runFailure(run)).toBeUndefined();
    const failing = samples[run.outcomes.findIndex((steps) => mismatches(steps).length > 0)];
    if (failing) shrink(failing, (lines) => choose(lines).join("\n"), environment);
    expect(run.outcomes.flatMap(mismatches)).toEqual([]);
  });
});

/** Throws with the shortest script that still fails in a process of its own. */
function shrink(
  failing: Move[],
  toScript: (lines: string[]) => string,
  environment: NodeJS.ProcessEnv,
) {
  const property = fc.property(moves, (candidate) => {
    const script = toScript(linesOf(candidate));
    const found = mismatches(runScript(script, { environment }));
    if (found.length > 0) throw new Error(`${script}\n\n${found.join("\n")}`);
  });
  fc.assert(property, {
    examples: [[failing]],
    numRuns: 1,
    interruptAfterTimeLimit: 20_000,
    includeErrorInReport: true,
  });
}

test("the programs hold every kind of mistake, and of wait", () => {
  const lines = programs.flat();
  const ids = new Set(lines.filter(isMistake).map((line) => line.slice(-5)));
  expect([...ids].sort()).toEqual([
    "00040",
    "00045",
    "00047",
    "00049",
    "00071",
    "00089",
    "00091",
    "01123",
    "03875",
  ]);
  for (const pattern of [
    /^wait f\d,f\d any$/,
    /^wait-value .*,.* any$/,
    /^poll /,
    /wait=s\d/,
    /^execute \w+ \w+$/,
  ])
    expect(lines).toContainEqual(expect.stringMatching(pattern));
});
