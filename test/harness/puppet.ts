// Runs scripts in the puppet, and sorts what it prints by script and line.
import { spawnSync } from "node:child_process";
import { CHECKER_COVERAGE } from "./coverage";
import {
  lavapipe,
  layerEnvironment,
  pathWithQuickSymboliser,
  puppet,
  testDriver,
  testDriverLibrary,
} from "./programs";
import { parseScript, type Step } from "./script";

export interface Message {
  callback: string;
  id: string;
  idNumber: number;
  severity: number;
  type: number;
  text: string;
  queueLabels: string[];
  bufferLabels: string[];
  objects: { type: number; handle: string; name: string }[];
}

export interface Outcome extends Step {
  finished: boolean;
  /** Absent for a call that returns nothing. */
  result?: number;
  /** The calls that the test driver received. */
  reached?: string[];
  messages: Message[];
  /** Everything else: objects created, debug reports, tools, intact arguments. */
  records: ({ kind: string } & Record<string, unknown>)[];
}

export type Driver = "lavapipe" | "test driver";

export interface Ended {
  stdout: string;
  stderr: string;
  status: number | null;
  signal: string | null;
}

export type StartPuppet = (input: string, environment: NodeJS.ProcessEnv) => Ended;

export interface RunOptions {
  driver?: Driver;
  environment?: NodeJS.ProcessEnv;
  /** For a puppet of another system. */
  start?: StartPuppet;
  /** For another layer, which also speaks from a thread of its own. What it says there is dropped. */
  speaksBetweenCalls?: boolean;
}

export interface Run {
  /** For each script, the outcome of each step. */
  outcomes: Outcome[][];
  /** The exit status, or the signal. */
  exit: number | string | null;
  stderr: string;
}

/** The shim must give the same findings whether or not it takes its short cuts. */
export const MODES: Record<string, NodeJS.ProcessEnv> = {
  default: {},
  "always ask": { VK_VKPOOL_VALIDATION_ALWAYS_ASK: "true" },
};

const HANG_GUARD_MS = 120_000;

function absorb(printed: string, steps: Outcome[]): void {
  if (!printed.startsWith('{"kind"')) throw new Error(`unexpected output on stdout: ${printed}`);
  const { kind, line, ...fields } = JSON.parse(printed);
  const step = steps[line - 1];
  if (step === undefined) throw new Error(`output from outside any call: ${printed}`);
  if (kind === "call") Object.assign(step, fields, { finished: true });
  else if (kind === "message") step.messages.push({ ...fields, objects: [] });
  else if (kind === "message-object") step.messages.at(-1)?.objects.push(fields);
  else step.records.push({ kind, ...fields });
}

function startHere(driver: Driver | undefined): StartPuppet {
  const onLavapipe = driver === "lavapipe";
  return (input, environment) => {
    const env = layerEnvironment(onLavapipe ? lavapipe() : testDriver(), {
      ...CHECKER_COVERAGE,
      PATH: pathWithQuickSymboliser(),
      ...environment,
    });
    return spawnSync(puppet(), onLavapipe ? [] : [testDriverLibrary()], {
      input,
      env,
      cwd: env.HOME,
      encoding: "utf8",
      maxBuffer: 1 << 29,
      timeout: HANG_GUARD_MS,
    });
  };
}

/** Runs the scripts one after another in one process, which saves starting a checker for each. */
export function runScripts(scripts: readonly string[], options: RunOptions = {}): Run {
  const outcomes = scripts.map((script) =>
    parseScript(script).map((step): Outcome => ({
      ...step,
      finished: false,
      messages: [],
      records: [],
    })),
  );
  const steps = outcomes.flat();
  const { stdout, stderr, status, signal } = (options.start ?? startHere(options.driver))(
    steps.map((step) => `${step.call}\n`).join(""),
    { VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "false", ...options.environment },
  );
  // A crash may cut the last line short.
  for (const printed of stdout.split("\n").slice(0, -1))
    if (!(options.speaksBetweenCalls && printed.includes('"line":0,'))) absorb(printed, steps);
  return { outcomes, exit: signal ?? status, stderr };
}

/** Why the run does not count, if it does not. */
export function runFailure({ outcomes, exit, stderr }: Run): string | undefined {
  if (exit === 0 && stderr === "") return undefined;
  const stuck = outcomes.flat().find((step) => !step.finished);
  return `the puppet ended with ${exit}${stuck ? ` in "${stuck.call}"` : ""}\n${stderr}`;
}

/** Runs one script, and throws unless it exits cleanly with nothing on stderr. */
export function runScript(script: string, options: RunOptions = {}): Outcome[] {
  const run = runScripts([script], options);
  const failure = runFailure(run);
  if (failure !== undefined) throw new Error(failure);
  return run.outcomes.flat();
}

export const raisedIds = ({ messages }: Outcome): string[] =>
  [...new Set(messages.map(({ id }) => id))].sort();
