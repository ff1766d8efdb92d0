// Random calls, legal or not: the shim's short cuts must change nothing that the program can see.
import fc from "fast-check";
import { MODES, runFailure, runScripts, type Outcome, type Run } from "../harness/puppet";
import { calls, scriptOf } from "./random/calls";
import { forEachSeed } from "./random/seeds";
import { shrink } from "./random/shrink";

const sample = (seed: number) => fc.sample(calls, { seed, numRuns: 150, unbiased: true });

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

function compare(programs: readonly (readonly string[])[]): { run: Run; difference?: Difference } {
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

function explain(programs: readonly string[][], { program, description }: Difference): string {
  const failsAlone = (lines: string[]) => compare([lines]).difference !== undefined;
  const failing = programs[program] ?? [];
  if (!failsAlone(failing))
    return `only after the ${program} programs before it:\n${scriptOf(failing)}\n\n${description}`;
  const shortest = shrink(failing, (candidates) => {
    // A candidate may owe its failure to what the process kept from those before it.
    const index = compare(candidates).difference?.program ?? -1;
    return index < 0 || failsAlone(candidates[index] ?? [])
      ? index
      : candidates.findIndex(failsAlone);
  });
  return `shrunk to:\n${scriptOf(shortest)}\n\n${compare([shortest]).difference?.description}`;
}

test("the default mode and always_ask give the same messages", () => {
  forEachSeed("both modes", (seed) => {
    const programs = sample(seed);
    const { run, difference } = compare(programs);
    if (difference)
      throw new Error(`With VKPOOL_TEST_SEED=${seed}, ${explain(programs, difference)}`);
    return run;
  });
});

test("the programs are mostly legal, yet hold many kinds of mistake and of call", () => {
  const steps = runScripts(sample(1).map(scriptOf)).outcomes.flat();
  const mistakes = steps.filter(({ messages }) => messages.length > 0);
  expect(mistakes.length / steps.length).toBeLessThan(0.25);
  expect(
    new Set(mistakes.flatMap(({ messages }) => messages.map(({ id }) => id))).size,
  ).toBeGreaterThan(25);
  for (const pattern of [
    /^bind-sparse .*fence=.*OUT_OF_MEMORY/,
    /^submit2? .*DEVICE_LOST/,
    /^import f\d temporary/,
    /^export s\d sync-fd/,
    /^wait f\d,f\d any/,
    /^wait-value t\d:\d+,t\d:\d+ any/,
    /^poll t\d gives=[1-9]/,
    /^present .*fence=/,
    /^execute [xyz] [xyz]/,
    /^worker: wait .*hold/,
  ])
    expect(steps.some(({ call }) => pattern.test(call)) || pattern).toBe(true);
});
