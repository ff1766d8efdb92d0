// Turns cases into tests, which the player runs on the test driver in every mode.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { BUILD, ROOT } from "../../../scripts/paths";
import { CHECKER_COVERAGE } from "../../harness/coverage";
import { VALIDATION_FAILED } from "../../harness/mismatches";
import {
  layerEnvironment,
  pathWithQuickSymboliser,
  testDriver,
  testDriverLibrary,
} from "../../harness/programs";
import { MODES } from "../../harness/puppet";
import { Device, type DeviceOptions } from "./device";
import { Script, type Step } from "./script";

/** It runs twice on a device of its own, whose destruction must then draw nothing. */
export type Case = ((vk: Device) => void) & { device?: DeviceOptions };
export type Cases = Record<string, Case>;

/** The same cases for each variant, with its name before theirs. */
export const casesFor = <Variant>(
  variants: Record<string, Variant>,
  cases: (variant: Variant, name: string) => Cases,
): Cases =>
  Object.fromEntries(
    Object.entries(variants).flatMap(([prefix, variant]) =>
      Object.entries(cases(variant, prefix)).map(([name, run]) => [`${prefix}: ${name}`, run]),
    ),
  );

interface Outcome {
  ids: string[];
  text: string;
  result: number;
  hasReachedDriver: boolean;
}

const HANG_GUARD_MS = 120_000;

const player = () =>
  compile({
    output: join(BUILD, "test/player"),
    sources: [join(__dirname, "player.c")],
    headers: [join(ROOT, "test/driver/control.h")],
    flags: ["-g", "-Werror", "-Wno-unused-parameter", `-I${ROOT}/test/driver`, "-lvulkan", "-ldl"],
  });

function parse(stdout: string): Outcome[] {
  const outcomes: Outcome[] = [];
  let ids: string[] = [];
  let text = "";
  for (const line of stdout.split("\n")) {
    const [kind, first = "", ...rest] = line.split("\t");
    if (kind === "message") {
      ids.push(first.replace(/^VUID-/, ""));
      text += `${rest.join("\n")}\n`;
    } else if (kind === "end") {
      outcomes.push({ ids, text, result: Number(first), hasReachedDriver: rest[0] !== "0" });
      [ids, text] = [[], ""];
    }
  }
  return outcomes;
}

function problem(step: Step, { ids, text, result, hasReachedDriver }: Outcome): string | undefined {
  const wanted = [step.raises ?? []].flat().sort().join(" ");
  const raised = ids.toSorted().join(" ");
  if (!step.mayRaiseAnything && raised !== wanted)
    return `expected [${wanted}], got [${raised}]\n${text}`;
  const unsaid = step.says?.find((part) =>
    typeof part === "string" ? !text.includes(part) : !part.test(text),
  );
  if (unsaid !== undefined) return `no message says ${unsaid}\n${text}`;
  const isRefused = ids.length > 0 && !step.allow && step.name !== "vkDestroyDevice";
  if (isRefused === hasReachedDriver)
    return isRefused ? "refused, yet it reached the driver" : "never reached the driver";
  if (step.result !== undefined && result !== (isRefused ? VALIDATION_FAILED : step.result))
    return `returned ${result}`;
  return undefined;
}

/** Only the first, since a call that is wrongly refused or let through upsets all that follows. */
function firstProblem(
  steps: readonly Step[],
  outcomes: Outcome[],
  end: string,
): string | undefined {
  for (const [index, step] of steps.entries()) {
    const found = outcomes[index] ? problem(step, outcomes[index]) : end;
    if (found !== undefined) return `call ${index + 1} of ${steps.length}, ${step.name}: ${found}`;
  }
  return undefined;
}

function runPlayer(scripts: readonly Script[], mode: NodeJS.ProcessEnv) {
  const env = layerEnvironment(testDriver(), {
    ...CHECKER_COVERAGE,
    PATH: pathWithQuickSymboliser(),
    VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "false",
    ...mode,
  });
  const expectsWarning = scripts.some(({ steps }) =>
    steps.some(({ raises = [] }) => [raises].flat().some((id) => /^(WARNING|ADVICE)-/.test(id))),
  );
  return spawnSync(player(), [testDriverLibrary(), expectsWarning ? "warnings" : "errors"], {
    input: scripts.map(({ lines }) => `${lines.join("\n")}\n`).join(""),
    env,
    cwd: env.HOME,
    encoding: "utf8",
    maxBuffer: 1 << 29,
    timeout: HANG_GUARD_MS,
  });
}

/** The ids that each call of the scripts draws. */
export function idsDrawnBy(scripts: readonly Script[], mode: NodeJS.ProcessEnv): string[] {
  const { stdout, stderr, status } = runPlayer(scripts, mode);
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  return parse(stdout).map(({ ids }) => ids.join(" "));
}

/** Each script's problem. They share a process, and after a crash the rest get a new one. */
function play(
  scripts: readonly Script[],
  mode: NodeJS.ProcessEnv,
  expectedStderr = /^$/,
): (string | undefined)[] {
  const problems: (string | undefined)[] = [];
  while (problems.length < scripts.length) {
    const rest = scripts.slice(problems.length);
    const { stdout, stderr, status, signal } = runPlayer(rest, mode);
    const end = `the player ended with ${signal ?? status}\n${stderr}`;
    const outcomes = parse(stdout);
    let next = 0;
    for (const { steps } of rest) {
      const found = firstProblem(steps, outcomes.slice(next, (next += steps.length)), end);
      problems.push(found && found + stderr);
      if (next > outcomes.length) break;
    }
    if (status !== 0 || !expectedStderr.test(stderr)) problems[problems.length - 1] ??= end;
  }
  return problems;
}

function write(run: Case, device?: DeviceOptions): Script {
  const script = new Script();
  const vk = new Device(script, { ...device, ...run.device });
  script.twice(() => {
    run(vk);
    vk.cleanUp();
  });
  vk.close();
  return script;
}

export const stepsOf = (cases: Cases): Step[] =>
  Object.values(cases).flatMap((run) => write(run).steps);

/** The ids that the cases expect to draw. */
export const idsRaisedBy = (cases: Cases): Set<string> =>
  new Set(stepsOf(cases).flatMap(({ raises = [] }) => raises));

interface Setting {
  device?: DeviceOptions;
  environment?: NodeJS.ProcessEnv;
  /** What the layer must print. Otherwise it must print nothing. */
  stderr?: RegExp;
}

/** One test a case. All run on first use, or those that match VKPOOL_TEST_CASES. */
export function testCases(cases: Cases, { device, environment, stderr }: Setting = {}): void {
  const chosen = new RegExp(process.env.VKPOOL_TEST_CASES ?? "");
  const names = Object.keys(cases).filter((name) => chosen.test(name));
  if (names.length === 0 && process.env.VKPOOL_TEST_CASES) return;
  let problemsByMode: [string, (string | undefined)[]][];
  beforeAll(() => {
    const scripts = names.map((name) => write(cases[name]!, device));
    problemsByMode = Object.entries(MODES).map(([mode, settings]) => [
      mode,
      play(scripts, { ...settings, ...environment }, stderr),
    ]);
  });
  for (const [index, name] of names.entries())
    test(name, () => {
      const failed = problemsByMode.filter(([, problems]) => problems[index] !== undefined);
      if (failed[0])
        throw new Error(`${failed.map(([mode]) => mode).join(" and ")}: ${failed[0][1][index]}`);
    });
}
