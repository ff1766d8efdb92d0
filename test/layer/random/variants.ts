// Runs random programs with none, one and all of their mistakes. A mistake is refused, and so has no
// effect on what follows.
import { mismatches } from "../../harness/mismatches";
import { MODES, runFailure, runScripts, type Run } from "../../harness/puppet";
import { forEachSeed } from "./seeds";
import { shrink } from "./shrink";

/** Any list of turns must make a program, so that a failing one can be shrunk. */
interface Programs<Turn> {
  sample: (seed: number) => Turn[][];
  linesOf: (turns: readonly Turn[]) => string[];
}

export const isMistake = (line: string): boolean => line.includes("=>");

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

function check<Turn>(
  { sample, linesOf }: Programs<Turn>,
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

export function testVariants<Turn>(programs: Programs<Turn>): void {
  describe.each(Object.entries(MODES))("%s", (mode, environment) => {
    test.each(Object.entries(VARIANTS))("%s", (variant, choose) => {
      forEachSeed(`${mode}, ${variant}`, (seed) => check(programs, seed, choose, environment));
    });
  });
}
