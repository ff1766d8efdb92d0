// What /proc says about the processes that a test has started.
import { readFileSync, readdirSync, readlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 30_000;

/** Empty once the process is gone. */
export function readProcessFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "utf8");
  } catch {
    return "";
  }
}

/** A main thread that has ended shows none, so then the newest thread's is read. */
export function environmentOf(pid: number): string[] {
  try {
    const thread = readdirSync(`/proc/${pid}/task`).at(-1);
    const own = readProcessFile(pid, "environ");
    return (own || readProcessFile(pid, `task/${thread}/environ`)).split("\0");
  } catch {
    return [];
  }
}

/** A zombie has no environment, so it is not listed. */
export const processesWith = (variable: string): number[] =>
  readdirSync("/proc")
    .map(Number)
    .filter((pid) => pid > 0 && environmentOf(pid).includes(variable));

export function statusOf(pid: number, field: string): string {
  const value = new RegExp(`^${field}:\\s*(.*)$`, "m").exec(readProcessFile(pid, "status"))?.[1];
  if (value === undefined) throw new Error(`process ${pid} has no ${field}`);
  return value;
}

export const megabytesOf = (pid: number, kind = "VmRSS"): number =>
  parseInt(statusOf(pid, kind)) / 1024;

export const descriptorsOf = (pid: number): string[] =>
  readdirSync(`/proc/${pid}/fd`).map((name) => readlinkSync(`/proc/${pid}/fd/${name}`));

export async function until(what: string, holds: () => boolean): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!holds()) {
    if (performance.now() > deadline) throw new Error(`gave up waiting until ${what}`);
    await sleep(20);
  }
}
