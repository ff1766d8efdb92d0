// `vkpool run`: starts a command with the layer enabled, and reports on all of its processes.
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CREATION_STACKS_VARIABLE } from "../../checker/run/marks";
import { variableFor } from "../../settings/entry";
import { KEYBOARD_SIGNALS, exitOf, startCommand } from "../../system/commands";
import { IS_WINDOWS, portablePath } from "../../system/paths";
import type { Ending } from "./crashes";
import { gatherReport } from "./gather";
import { withAbsenceExplained } from "./hidden-layer";
import { layerEnvironment } from "./layer-environment";
import { findLayers } from "./other-layers";
import { isInForeground } from "./processes";
import { preparePublishing, type PublishOptions } from "../reports/publish";
import { RunFolder, type Patience } from "./folder";
import { writeTerms } from "./terms";
import { UsageError, reasonOf } from "../terminal";

export interface RunOptions extends PublishOptions {
  rules?: string[];
  raceHunt?: boolean;
  withLayer?: string[];
  errorExitCode?: number;
  sourceRoot?: string;
  /** Seconds. */
  wait: number;
}

const ENDING_SIGNALS: readonly NodeJS.Signals[] = [...KEYBOARD_SIGNALS, "SIGTERM", "SIGHUP"];
const RELAYED_SIGNALS: readonly NodeJS.Signals[] = [...ENDING_SIGNALS, "SIGUSR1", "SIGUSR2"];
/** Time enough for a checker whose program has ended. */
const CHECKER_GRACE_MILLISECONDS = 2000;
const START_FAILURES: Record<string, string | undefined> = {
  ENOENT: "command not found",
  EACCES: "permission denied",
};

function findSourceRoot(given: string | undefined): string {
  if (given !== undefined) {
    if (!existsSync(given)) throw new UsageError(`the source root ${given} does not exist`);
    return resolve(given);
  }
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, ".git"))) return folder;
  }
  return process.cwd();
}

function rulesVariable(files: readonly string[]): NodeJS.ProcessEnv {
  const paths = files.map((file) => {
    if (!existsSync(file) || !statSync(file).isFile())
      throw new UsageError(`there is no rule file ${file}`);
    const path = realpathSync(file);
    return /[,:;]/.test(path) ? `"${path}"` : path;
  });
  return paths.length === 0 ? {} : { [variableFor("rules")]: paths.join(",") };
}

/** From here on no signal keeps the reports back. */
function runCommand(
  [program = "", ...args]: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<Ending> {
  return new Promise((finish, fail) => {
    for (const signal of RELAYED_SIGNALS) {
      process.on(signal, () => {
        // Windows tells all programs of a console alike, and `kill` there leaves no time to clean up.
        if (IS_WINDOWS) return;
        // The terminal has already sent these to the command, and a second Ctrl-C often means more.
        if (!KEYBOARD_SIGNALS.includes(signal) || !isInForeground()) child.kill(signal);
      });
    }
    const child = startCommand(program, args, env);
    child.on("error", (error: NodeJS.ErrnoException) => {
      fail(
        new UsageError(
          `cannot start ${program}: ${START_FAILURES[error.code ?? ""] ?? reasonOf(error)}`,
        ),
      );
    });
    child.on("exit", (code, signal) => finish({ pid: child.pid ?? 0, ...exitOf(code, signal) }));
  });
}

/** Says when to stop waiting for processes that outlive the command. A signal cuts the wait short. */
function patience(seconds: number): Patience {
  const deadline = performance.now() + Math.max(seconds * 1000, CHECKER_GRACE_MILLISECONDS);
  let lastMoment = Infinity;
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => {
      lastMoment = Math.min(lastMoment, performance.now() + CHECKER_GRACE_MILLISECONDS);
    });
  }
  return {
    isOverdue: () => performance.now() > deadline,
    isInterrupted: () => performance.now() > lastMoment,
  };
}

export async function run(command: string[], options: RunOptions): Promise<number> {
  if (!command[0]) throw new UsageError("the command is empty");
  const { publish, meetsBaseline, ...verdicts } = preparePublishing(options);
  const layers = findLayers(options.withLayer ?? [], process.env);
  const sourceRoot = portablePath(findSourceRoot(options.sourceRoot));
  const environment = {
    ...process.env,
    ...rulesVariable(options.rules ?? []),
    ...(options.raceHunt && { [variableFor("race_hunt")]: "true" }),
    // A baseline tells leaks apart by who created them.
    [CREATION_STACKS_VARIABLE]: meetsBaseline ? "1" : undefined,
  };
  const folder = new RunFolder();
  try {
    const { errorExitCode } = options;
    writeTerms(folder.path, { ...verdicts, errorExitCode, sourceRoot, layers });
    const ending = await runCommand(command, layerEnvironment(environment, folder.path, layers));
    const processes = await folder.settle(patience(options.wait));
    const { report, printed } = gatherReport(processes, sourceRoot, ending);
    const { status } = ending;
    const names = layers.length > 0 ? layers.map(({ name }) => name) : undefined;
    const verdict = publish(
      {
        ...withAbsenceExplained(report, command, processes.length),
        runs: [{ command, status, layers: names }],
      },
      printed,
    );
    return status === 0 ? verdict : status;
  } finally {
    folder.remove();
  }
}
