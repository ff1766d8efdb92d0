// What each process leaves in the private folder of `vkpool run`, as `<pid>-<time>.<mark>`.
import type { CallInfo, Suspect } from "./schema";

/** Names the folder. layer/channel/channel.c reads it. */
export const RUN_DIRECTORY_VARIABLE = "VKPOOL_RUN_DIRECTORY";

export const Mark = {
  /** By the shim, before anything else: the program's name. */
  Start: "start",
  /** By the shim: the checker's process id, which is also its process group's. */
  Checker: "checker",
  /** By the shim or the checker: why validation stopped, or never began. */
  Failed: "failed",
  /** By the checker: one Finding a line, as JSON, when it first occurs. The last may be cut off. */
  Findings: "findings",
  /** By the checker, whole or not at all, once the program has ended: an EndMark as JSON. */
  End: "end",
} as const;

export interface EndMark {
  /** How often each line of the findings file occurred. */
  counts: number[];
  pools: number;
  calls: number;
  /** How often the program waited for the checker. */
  asks: number;
  /** False if the program ended without reaching exit(): by a signal, usually. */
  exited: boolean;
  /** Each thread's, oldest first. Also after exit(), since a later destructor may yet crash. */
  lastCalls: { thread: string; calls: CallInfo[] }[];
  /** As in `lastCalls`, the frames are not yet symbolised. */
  suspects: Suspect[];
  /** Why validation was incomplete, such as a rule that threw. Any makes the run exit with 2. */
  problems: string[];
}
