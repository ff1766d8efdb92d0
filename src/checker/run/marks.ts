// What each process leaves in the private folder of `vkpool run`, as `<pid>-<time>.<mark>`.
import type { Baseline } from "../../baseline/baseline";
import type { CallInfo, Finding, Suspect } from "../../findings/schema";
import type { FailOn } from "../../findings/verdict";

/** Names the folder. layer/channel/channel.c reads it. */
export const RUN_DIRECTORY_VARIABLE = "VKPOOL_RUN_DIRECTORY";

/** Set if other layers are to be heard. layer/loader/listening.c reads it. */
export const LISTEN_VARIABLE = "VKPOOL_RUN_LISTENS";

/** Set if creations are to record their stacks. layer/loader/instance.c reads it. */
export const CREATION_STACKS_VARIABLE = "VKPOOL_RUN_CREATION_STACKS";

/** In the folder, by `vkpool run` before the command starts: its RunTerms as JSON. */
export const TERMS_FILE = "terms.json";

export interface OtherLayer {
  name: string;
  /** The file name of its library. */
  library: string;
}

/** What a checker needs to know of its run once it has a finding. */
export interface RunTerms {
  failOn: FailOn;
  baseline: Baseline;
  /** In place of the setting `error_exit_code`. */
  errorExitCode?: number | undefined;
  sourceRoot: string;
  /** The `streamId` of where the summary will go. */
  stderr: string | undefined;
  layers: readonly OtherLayer[];
}

export function streamId(stats: { dev: number; ino: number } | undefined): string | undefined {
  return stats && `${stats.dev} ${stats.ino}`;
}

export interface MarkedFinding extends Finding {
  commandLine: string[];
  /** The program has printed it where the summary will go. */
  isPrinted: boolean;
}

export const Mark = {
  /** By the shim, before anything else: the program's name. */
  Start: "start",
  /** By the shim: the checker's process id, which is also its process group's. */
  Checker: "checker",
  /** By the shim or the checker: why validation stopped, or never began. */
  Failed: "failed",
  /** By the checker: one MarkedFinding a line, as JSON, when it first occurs. The last may be cut off. */
  Findings: "findings",
  /** By the checker, whole or not at all, once the program has ended: an EndMark as JSON. */
  End: "end",
} as const;

export interface EndMark {
  /** How often each line of the findings file occurred. */
  counts: number[];
  /** Likewise, how many objects each leaked. */
  leaked: number[];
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
