// Counting how often a workload waits for the checker. Nothing here is timed.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { removeRunFolder } from "../src/cli/run/folder";
import { Mark, RUN_DIRECTORY_VARIABLE } from "../src/checker/run/marks";
import { environment } from "./layers";
import { commandLine, type Workload } from "./workloads";

const HANG_GUARD_MS = 60_000;

/** Throws unless the workload runs to its end with no complaint from a layer. */
export function runUntimed(workload: Workload, env: NodeJS.ProcessEnv): void {
  const [program, ...args] = commandLine(workload, 1);
  const { stdout, stderr, status, signal } = spawnSync(program, args, {
    env,
    cwd: env.HOME,
    encoding: "utf8",
    timeout: HANG_GUARD_MS,
  });
  if (status !== 0 || stderr !== "" || !/^[\d.\n]+$/.test(stdout))
    throw new Error(`${workload.name} ended with ${String(signal ?? status)}:\n${stdout}${stderr}`);
}

/** The checker outlives the program, and only then writes its mark. */
export async function readEndMark(folder: string): Promise<{ asks?: number }> {
  const deadline = Date.now() + HANG_GUARD_MS;
  while (Date.now() < deadline) {
    const name = readdirSync(folder).find((file) => file.endsWith(`.${Mark.End}`));
    if (name !== undefined)
      return JSON.parse(readFileSync(join(folder, name), "utf8")) as { asks?: number };
    await setTimeout(5);
  }
  throw new Error("the checker left no end mark");
}

async function countAsks(workload: Workload): Promise<number | undefined> {
  const folder = mkdtempSync(join(tmpdir(), "vkpool-bench-"));
  try {
    runUntimed(workload, { ...environment(workload, "vkpool"), [RUN_DIRECTORY_VARIABLE]: folder });
    return (await readEndMark(folder)).asks;
  } finally {
    removeRunFolder(folder);
  }
}

/**
 * Asks per iteration, without those of start-up and of first calls, which a short and a long run
 * have in common. Undefined for a build of vkpool that does not count them.
 */
export async function steadyAsks(workload: Workload): Promise<number | undefined> {
  const { iterations } = workload;
  const short = await countAsks(workload);
  const long = await countAsks({ ...workload, iterations: 3 * iterations });
  if (short === undefined || long === undefined) return undefined;
  return (long - short) / (2 * iterations);
}
