// Turns the marks of a run's processes into one report.
import { fingerprintOf, siteOf } from "../../findings/identity";
import { emptyReport, groupBySite, mergeReports } from "../../findings/merge";
import type { Report } from "../../findings/report";
import { Mark, type EndMark } from "../../checker/run/marks";
import type { CallInfo, Finding } from "../../findings/schema";
import { Symboliser } from "../../symbols/symbols";
import { crashOf, fatesOf, type Ending, type Fate } from "./crashes";
import { onDemand } from "../reports/on-demand";
import type { ProcessMarks } from "./folder";

export interface Gathered {
  readonly report: Report;
  /** The sites of the findings that the programs have printed on our own stderr. */
  readonly printed: ReadonlySet<string>;
}

interface Gathering {
  readonly symboliser: Symboliser;
  readonly root: string;
  readonly printed: Set<string>;
}

function parse(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

/** Checked only as far as versions of vkpool differ: the mark is whole, or absent. */
function endMarkFrom(data: unknown): EndMark | undefined {
  const mark = { asks: 0, suspects: [], leaked: [], ...(data as object) } as unknown as EndMark;
  const isWhole =
    [mark.counts, mark.lastCalls, mark.suspects, mark.problems].every(Array.isArray) &&
    [mark.pools, mark.calls].every(Number.isInteger);
  return isWhole ? mark : undefined;
}

/** Paths below the source root become relative, so that reports from other checkouts compare. */
function relativeCall(call: CallInfo, root: string): CallInfo {
  const prefix = root.replace(/\/?$/, "/");
  const shorten = (path: string): string =>
    path.startsWith(prefix) ? path.slice(prefix.length) : path;
  const stack = call.stack.map((frame) => ({
    ...frame,
    module: shorten(frame.module),
    ...(frame.file !== undefined && { file: shorten(frame.file) }),
  }));
  return { ...call, stack };
}

function relativeFinding(finding: Finding, root: string): Finding {
  const related = finding.related.map((entry) => ({
    ...entry,
    call: relativeCall(entry.call, root),
  }));
  return { ...finding, call: relativeCall(finding.call, root), related };
}

function symbolised(calls: readonly CallInfo[], symboliser: Symboliser, root: string): CallInfo[] {
  const stacks = symboliser.resolve(calls.map(({ stack }) => stack));
  return calls.map((call, index) => relativeCall({ ...call, stack: stacks[index] ?? [] }, root));
}

function reportOf(
  marks: ProcessMarks,
  fate: Fate,
  { symboliser, root, printed }: Gathering,
): Report {
  const program = marks.read(Mark.Start) ?? "";
  const end = endMarkFrom(parse(marks.read(Mark.End)));
  const failure =
    marks.abandoned ?? marks.read(Mark.Failed) ?? (end ? undefined : "the checker process died");
  const problems = [...(failure === undefined ? [] : [failure]), ...(end?.problems ?? [])];
  // What follows the last line break is nothing, or a line that was cut off.
  const lines = (marks.read(Mark.Findings) ?? "").split("\n").slice(0, -1);
  const findings = lines.flatMap((line, index) => {
    const read = onDemand.markedFinding().markedFindingFrom(parse(line));
    if (!read) {
      problems.push("one of its findings cannot be read; is another version of vkpool installed?");
      return [];
    }
    const { commandLine, isPrinted, ...absolute } = read;
    const finding = relativeFinding(absolute, root);
    if (isPrinted) printed.add(siteOf(finding));
    const count = end?.counts[index] ?? 1;
    return {
      ...finding,
      count,
      leaked: end?.leaked[index] || undefined,
      processes: 1,
      programs: [program],
      commandLines: [commandLine.length > 0 ? commandLine : [program]],
      fingerprint: fingerprintOf(finding),
    };
  });
  if (end && end.counts.length > lines.length)
    problems.push("some findings could not be saved; is the disk full?");
  const crash = end && crashOf(end, fate, (calls) => symbolised(calls, symboliser, root));
  return {
    ...emptyReport(),
    checked: { processes: end ? 1 : 0, pools: end?.pools ?? 0, calls: end?.calls ?? 0 },
    problems: problems.map((problem) => `${program}: ${problem}`),
    findings: groupBySite(findings).map((group) => ({ ...group, processes: 1 })),
    crashes: crash ? [{ program, pid: marks.pid, ...crash }] : [],
  };
}

export function gatherReport(
  processes: readonly ProcessMarks[],
  sourceRoot: string,
  ending?: Ending,
): Gathered {
  const gathering = { symboliser: new Symboliser(), root: sourceRoot, printed: new Set<string>() };
  const fateOf = fatesOf(processes, ending);
  const reports = processes.map((marks) => reportOf(marks, fateOf(marks), gathering));
  return { report: mergeReports(reports), printed: gathering.printed };
}
