// Phrases that several formats share.
import { basename } from "node:path";
import { leadingFrames, primaryFrame, showLocation } from "./frames";
import { showName } from "./function-names";
import { layersOf } from "./remarks";
import { SEVERITIES } from "./constants";
import type { FindingGroup, Report } from "./report";
import type { CallInfo, Frame } from "./schema";
import type { TextStyle } from "./text";

/** A report's paths are already relative. */
export const PLAIN: TextStyle = { directory: "", colour: false };

export function counted(count: number, noun: string): string {
  const ending = noun.endsWith("s") ? "es" : "s";
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : ending}`;
}

function showFrame(frame: Frame): string {
  const location = showLocation(frame, "");
  return frame.function === undefined ? location : `${location} in ${showName(frame.function)}`;
}

export function placeOf(call: CallInfo): string {
  const frame = primaryFrame(call.stack);
  return frame ? showFrame(frame) : call.command;
}

/** The place, and the lines that called it. These tell the findings of one wrapper apart. */
export function routeOf(call: CallInfo): string {
  const callers = leadingFrames(call.stack).slice(1);
  const lines = callers.map((frame) => basename(showLocation(frame, "")));
  return placeOf(call) + (lines.length > 0 ? `, from ${lines.join(" < ")}` : "");
}

/** As it would be typed. */
export function shellLine(words: readonly string[]): string {
  const quote = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map(quote).join(" ");
}

export function occurrences({ count, processes, programs }: FindingGroup): string {
  const names = programs.slice(0, 3).join(", ") + (programs.length > 3 ? ", ..." : "");
  const where = processes === 1 ? names : `${counted(processes, "process")} (${names})`;
  return `seen ${count === 1 ? "once" : counted(count, "time")} in ${where}`;
}

/** A shell reports a signal as 128 plus its number. */
const isSignalStatus = (status: number): boolean => status > 128 && status <= 128 + 64;

function deaths({ crashes, runs }: Report): string | undefined {
  const how = crashes.every(({ signal }) => signal) ? "died" : "ended without exit()";
  if (crashes.length > 0) return `${counted(crashes.length, "process")} ${how}`;
  return runs.some(({ status }) => isSignalStatus(status)) ? "the command died" : undefined;
}

export function tally(report: Report): string {
  const { findings } = report;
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
  const died = deaths(report);
  if (died !== undefined) parts.push(`${fresh.length === 0 ? "but" : "and"} ${died}`);
  return parts.join(", ");
}

export function coverage(report: Report): string {
  const { processes, pools, calls } = report.checked;
  const layers = layersOf(report).map((layer) => `, with ${layer}`);
  return `checked ${counted(processes, "process")}, ${counted(pools, "pool")} and ${counted(calls, "call")}${layers.join("")}`;
}
