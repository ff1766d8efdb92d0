// Turns the marks of a run's processes into one report.
import { z } from "zod";
import { fingerprintOf } from "../report/identity";
import { emptyReport, groupBySite, mergeReports } from "../report/merge";
import type { Report } from "../report/report";
import { Mark, type EndMark } from "../report/run-marks";
import {
  callSchema,
  findingSchema,
  suspectSchema,
  type CallInfo,
  type Finding,
} from "../report/schema";
import { Symboliser } from "../report/symbols";
import { crashOf, type Ending } from "./crashes";
import type { ProcessMarks } from "./run-folder";

const NEVER_LOADED =
  "no process loaded the layer; check that the command creates a Vulkan instance and passes its environment on, or run `vkpool doctor`";

const endMarkSchema: z.ZodType<EndMark> = z.object({
  counts: z.array(z.number()),
  pools: z.number(),
  calls: z.number(),
  asks: z.number().default(0),
  exited: z.boolean(),
  lastCalls: z.array(z.object({ thread: z.string(), calls: z.array(callSchema) })),
  suspects: z.array(suspectSchema).default([]),
  problems: z.array(z.string()),
});

function parse<Value>(schema: z.ZodType<Value>, text: string | undefined): Value | undefined {
  try {
    return schema.parse(JSON.parse(text ?? ""));
  } catch {
    return undefined;
  }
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
  ending: Ending | undefined,
  symboliser: Symboliser,
  root: string,
): Report {
  const program = marks.read(Mark.Start) ?? "";
  const end = parse(endMarkSchema, marks.read(Mark.End));
  const failure =
    marks.abandoned ?? marks.read(Mark.Failed) ?? (end ? undefined : "the checker process died");
  const problems = [...(failure === undefined ? [] : [failure]), ...(end?.problems ?? [])];
  // What follows the last line break is nothing, or a line that was cut off.
  const lines = (marks.read(Mark.Findings) ?? "").split("\n").slice(0, -1);
  const findings = lines.flatMap((line, index) => {
    const read = parse(findingSchema, line);
    if (!read) {
      problems.push("one of its findings cannot be read; is another version of vkpool installed?");
      return [];
    }
    const finding = relativeFinding(read, root);
    const count = end?.counts[index] ?? 1;
    return {
      ...finding,
      count,
      processes: 1,
      programs: [program],
      fingerprint: fingerprintOf(finding),
    };
  });
  if (end && end.counts.length > lines.length)
    problems.push("some findings could not be saved; is the disk full?");
  const crash = end && crashOf(end, ending, (calls) => symbolised(calls, symboliser, root));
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
): Report {
  if (processes.length === 0) return { ...emptyReport(), problems: [NEVER_LOADED] };
  const symboliser = new Symboliser();
  // After an exec several share the command's id, and its ending is that of the last.
  const command = processes
    .filter(({ pid }) => pid === ending?.pid)
    .sort((a, b) => a.startedAt - b.startedAt)
    .at(-1);
  return mergeReports(
    processes.map((marks) =>
      reportOf(marks, marks === command ? ending : undefined, symboliser, sourceRoot),
    ),
  );
}
