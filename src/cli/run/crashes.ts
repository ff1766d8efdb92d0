// Whether a process died, and what the report says of it.
import type { Crash } from "../../findings/report";
import type { EndMark } from "../../checker/run/marks";
import type { CallInfo } from "../../findings/schema";
import { FAULTS, type Exit } from "../../system/commands";

/** How the command itself ended. Of its descendants only their parents know that. */
export interface Ending extends Exit {
  readonly pid: number;
}

/** "fine" is for a process that nobody has complained of, however it left. */
export type Fate = Ending | "fine" | "unknown";

interface Started {
  readonly pid: number;
  readonly startedAt: number;
}

/** `_exit()` and a crash look alike from outside, so the command's status has to tell them apart. */
export function fatesOf(
  processes: readonly Started[],
  command: Ending | undefined,
): (process: Started) => Fate {
  // After an exec several share the command's id, and its ending is that of the last.
  const last = processes
    .filter(({ pid }) => pid === command?.pid)
    .sort((a, b) => a.startedAt - b.startedAt)
    .at(-1);
  return (process) => {
    if (command?.status === 0) return "fine";
    if (command && process === last) return command;
    return process.pid === command?.pid ? "fine" : "unknown";
  };
}

/** Undefined if the process ended in order. `locate` gives calls their source lines. */
export function crashOf(
  end: EndMark,
  fate: Fate,
  locate: (calls: readonly CallInfo[]) => CallInfo[],
): Omit<Crash, "program" | "pid"> | undefined {
  if (fate === "fine") return undefined;
  const signal = fate === "unknown" ? undefined : fate.signal;
  if (end.exited && !signal) return undefined;
  const crash = {
    threads: end.lastCalls.map(({ thread, calls }) => ({ thread, calls: locate(calls) })),
    signal,
  };
  // A failing status keeps its suspects, since sanitizers and crash handlers turn a fault into one.
  if (signal && !FAULTS.includes(signal)) return crash;
  const calls = locate(end.suspects.map(({ call }) => call));
  const suspects = end.suspects.map((suspect, index) => ({
    ...suspect,
    call: calls[index] ?? suspect.call,
  }));
  return { ...crash, suspects };
}
