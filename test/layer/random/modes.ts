// Runs random programs, legal or not, with the shim's short cuts and without them.
import { MODES, runFailure, runScripts, type Outcome, type Run } from "../../harness/puppet";
import { forEachSeed } from "./seeds";
import { shrink } from "./shrink";

/**
 * Addresses and thread numbers give way to their order of appearance. The first differ from process to
 * process, and the second count a thread that only records commands if those are asked.
 */
function transcript(steps: readonly Outcome[]): string[] {
  const ordinals = new Map<string, number>();
  const ordinal = (name: string) => {
    if (!ordinals.has(name)) ordinals.set(name, ordinals.size);
    return `<${ordinals.get(name)}>`;
  };
  return steps.map(({ finished, result, reached, records, messages }) =>
    [
      JSON.stringify({ finished, result, reached, records }),
      ...messages.map(({ text, ...fields }) => `${text}\n${JSON.stringify(fields)}`),
    ]
      .join("\n")
      .replace(/0x[0-9a-f]{9,}|(?<=thread )\d+/g, ordinal),
  );
}

interface Difference {
  program: number;
  description: string;
}

type ScriptOf<Item> = (items: readonly Item[]) => string;

function compare<Item>(
  programs: readonly (readonly Item[])[],
  scriptOf: ScriptOf<Item>,
): { run: Run; difference?: Difference } {
  const scripts = programs.map(scriptOf);
  const run = runScripts(scripts, { environment: MODES.default });
  const asked = runScripts(scripts, { environment: MODES["always ask"] });
  const failure = runFailure(run) ?? runFailure(asked);
  for (const [program, steps] of run.outcomes.entries()) {
    const [ours, theirs] = [transcript(steps), transcript(asked.outcomes[program] ?? [])];
    const at = steps.findIndex(({ finished }, index) => !finished || ours[index] !== theirs[index]);
    if (at < 0) continue;
    const description = [
      `step ${at + 1}, "${steps[at]?.call}"`,
      `-- by default:\n${ours[at]}`,
      `-- with always_ask:\n${theirs[at]}`,
      failure ?? "",
    ].join("\n");
    return { run, difference: { program, description } };
  }
  expect(failure).toBeUndefined();
  return { run };
}

function explain<Item>(
  programs: readonly Item[][],
  { program, description }: Difference,
  scriptOf: ScriptOf<Item>,
): string {
  const failsAlone = (items: Item[]) => compare([items], scriptOf).difference !== undefined;
  const failing = programs[program] ?? [];
  if (!failsAlone(failing))
    return `only after the ${program} programs before it:\n${scriptOf(failing)}\n\n${description}`;
  const shortest = shrink(failing, (candidates) => {
    // A candidate may owe its failure to what the process kept from those before it.
    const index = compare(candidates, scriptOf).difference?.program ?? -1;
    return index < 0 || failsAlone(candidates[index] ?? [])
      ? index
      : candidates.findIndex(failsAlone);
  });
  return `shrunk to:\n${scriptOf(shortest)}\n\n${compare([shortest], scriptOf).difference?.description}`;
}

export function expectModesToAgree<Item>(
  sample: (seed: number) => Item[][],
  scriptOf: ScriptOf<Item>,
): void {
  forEachSeed("both modes", (seed) => {
    const programs = sample(seed);
    const { run, difference } = compare(programs, scriptOf);
    if (difference)
      throw new Error(`With VKPOOL_TEST_SEED=${seed}, ${explain(programs, difference, scriptOf)}`);
    return run;
  });
}
