// Random programs, judged by a simulated GPU.
import fc from "fast-check";
import { mismatches } from "../harness/mismatches";
import { MODES, runFailure, runScripts, type Run } from "../harness/puppet";
import { turns, type Turn } from "./random/moves";
import { isMistake, linesOf } from "./random/program";
import { forEachSeed } from "./random/seeds";
import { shrink } from "./random/shrink";

const sample = (seed: number) => fc.sample(turns, { seed, numRuns: 100 });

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

function check(
  seed: number,
  choose: (lines: string[]) => string[],
  environment: NodeJS.ProcessEnv,
): Run {
  const samples = sample(seed);
  const toScript = (chosen: readonly Turn[]) => choose(linesOf(chosen)).join("\n");
  const runAll = (all: Turn[][]) => runScripts(all.map(toScript), { environment });
  const run = runAll(samples);
  expect(runFailure(run)).toBeUndefined();
  const index = firstFailing(run);
  if (index < 0) return run;
  const shortest = toScript(
    shrink(samples[index] ?? [], (candidates) => firstFailing(runAll(candidates))),
  );
  const found = mismatches(runScripts([shortest], { environment }).outcomes.flat());
  const shown = found.length > 0 ? found : mismatches(run.outcomes[index] ?? []);
  throw new Error([`With VKPOOL_TEST_SEED=${seed}, shrunk to:`, shortest, "", ...shown].join("\n"));
}

describe.each(Object.entries(MODES))("%s", (mode, environment) => {
  test.each(Object.entries(VARIANTS))("%s", (variant, choose) => {
    forEachSeed(`${mode}, ${variant}`, (seed) => check(seed, choose, environment));
  });
});

test("the programs hold every kind of mistake, and of call", () => {
  const lines = sample(1).flatMap(linesOf);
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
    /^submit2? .*OUT_OF_MEMORY/,
    /^submit2? .*DEVICE_LOST/,
    /^bind-sparse .*wait=.*fence=/,
    /^signal .*OUT_OF_MEMORY/,
    /^import f/,
    /^import s/,
    /^export f/,
    /^export s/,
    /NOT_READY/,
    /^worker: submit/,
    / hold$/,
  ])
    expect(lines).toContainEqual(expect.stringMatching(pattern));
});
