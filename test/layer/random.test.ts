// Random programs, judged by a simulated GPU. VKPOOL_TEST_SEED picks other programs.
import fc from "fast-check";
import { mismatches } from "../harness/mismatches";
import { MODES, runFailure, runScripts, type Run } from "../harness/puppet";
import { moves } from "./random/moves";
import { isMistake, linesOf } from "./random/program";
import { shrink } from "./random/shrink";

const seed = Number(process.env.VKPOOL_TEST_SEED ?? 1);
const samples = fc.sample(moves, { seed, numRuns: 100 });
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

const firstFailing = ({ outcomes }: Run) =>
  outcomes.findIndex((steps) => mismatches(steps).length > 0);

describe.each(Object.entries(MODES))("%s", (_, environment) => {
  test.each(Object.entries(VARIANTS))("%s", (_, choose) => {
    const toScript = (lines: string[]) => choose(lines).join("\n");
    const runAll = (all: string[][]) => runScripts(all.map(toScript), { environment });
    const run = runAll(programs);
    expect(runFailure(run)).toBeUndefined();
    const index = firstFailing(run);
    if (index < 0) return;
    const shortest = linesOf(
      shrink(samples[index] ?? [], (candidates) => firstFailing(runAll(candidates.map(linesOf)))),
    );
    throw new Error(
      [...mismatches(run.outcomes[index] ?? []), "It shrinks to:", toScript(shortest)].join("\n"),
    );
  });
});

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
