// Phrases that several formats share.
import { primaryFrame, showLocation } from "./frames";
import { SEVERITIES, type Crash, type FindingGroup, type Report } from "./report";
import type { CallInfo } from "./schema";
import type { TextStyle } from "./text";

/** A report's paths are already relative. */
export const PLAIN: TextStyle = { directory: "", colour: false };

export function counted(count: number, noun: string): string {
  const ending = noun.endsWith("s") ? "es" : "s";
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : ending}`;
}

export function placeOf(call: CallInfo): string {
  const frame = primaryFrame(call.stack);
  if (!frame) return call.command;
  const location = showLocation(frame, "");
  return frame.function === undefined ? location : `${location} in ${frame.function}`;
}

export function occurrences({ count, processes, programs }: FindingGroup): string {
  const names = programs.slice(0, 3).join(", ") + (programs.length > 3 ? ", ..." : "");
  const where = processes === 1 ? names : `${counted(processes, "process")} (${names})`;
  return `seen ${count === 1 ? "once" : counted(count, "time")} in ${where}`;
}

export function tally({ findings }: Report): string {
  const fresh = findings.filter((finding) => finding.baseline !== "known");
  const known = findings.length - fresh.length;
  const adjective = findings.some((finding) => finding.baseline !== undefined) ? "new " : "";
  const parts = SEVERITIES.flatMap((severity) => {
    const count = fresh.filter((finding) => finding.severity === severity).length;
    const noun = severity === "performance" ? "performance warning" : severity;
    return count === 0 ? [] : [counted(count, adjective + noun)];
  });
  if (parts.length === 0) parts.push(`no ${adjective}findings`);
  if (known > 0) parts.push(`${known} known from the baseline`);
  return parts.join(", ");
}

export function coverage({ checked }: Report): string {
  const { processes, pools, calls } = checked;
  return `checked ${counted(processes, "process")}, ${counted(pools, "pool")} and ${counted(calls, "call")}`;
}

export function crashHeadline({ program, pid }: Crash): string {
  return `${program} (process ${pid}) crashed, was killed, or ended without exit()`;
}
