// Whether a process died, and what the report says of it.
import type { Crash } from "../report/report";
import type { EndMark } from "../report/run-marks";
import type { CallInfo } from "../report/schema";

/** How the command itself ended. Of its descendants only their parents know that. */
export interface Ending {
  readonly pid: number;
  /** As a shell gives it. */
  readonly status: number;
  readonly signal: NodeJS.Signals | undefined;
}

/** The signals that a process brings on itself. */
const FAULTS: readonly string[] = ["SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGABRT", "SIGTRAP"];

/** A failing status counts, since sanitizers and crash handlers turn a fault into one. */
function mayHaveCrashed(ending: Ending | undefined): boolean {
  if (!ending) return true;
  return ending.signal ? FAULTS.includes(ending.signal) : ending.status !== 0;
}

/** Undefined if the process ended in order. `locate` gives calls their source lines. */
export function crashOf(
  end: EndMark,
  ending: Ending | undefined,
  locate: (calls: readonly CallInfo[]) => CallInfo[],
): Omit<Crash, "program" | "pid"> | undefined {
  if (end.exited && !ending?.signal) return undefined;
  const crash = {
    threads: end.lastCalls.map(({ thread, calls }) => ({ thread, calls: locate(calls) })),
    signal: ending?.signal,
  };
  if (!mayHaveCrashed(ending)) return crash;
  const calls = locate(end.suspects.map(({ call }) => call));
  const suspects = end.suspects.map((suspect, index) => ({
    ...suspect,
    call: calls[index] ?? suspect.call,
  }));
  return { ...crash, suspects };
}
