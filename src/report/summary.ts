// What `vkpool run` and `vkpool report` print last.
import { callLine, causeLines, crashHeadline } from "./crash-text";
import { plainText } from "./plain-text";
import type { Crash, FindingGroup, Report } from "./report";
import { paint, renderFinding, type TextStyle } from "./text";
import { counted, coverage, occurrences, placeOf, tally } from "./wording";

export interface SummaryStyle extends TextStyle {
  /** Every finding, in full. */
  verbose: boolean;
}

const SHOWN_FINDINGS = 20;
const SHOWN_PROBLEMS = 10;
const SHOWN_CRASHES = 3;
const SHOWN_THREADS = 4;
const SHOWN_CALLS = 3;
const [RED, YELLOW, BOLD] = ["1;31", "1;33", "1"];

function findingLines(finding: FindingGroup, style: SummaryStyle): string[] {
  const seen = plainText(occurrences(finding));
  if (style.verbose) return [renderFinding(finding, style), `  ${seen}`];
  const opening = `${finding.severity}[${plainText(finding.rule)}]`;
  return [
    `${paint(opening, finding.severity === "error" ? RED : YELLOW, style)}: ${plainText(finding.message)}`,
    `  at ${plainText(placeOf(finding.call))}`,
    `  ${plainText(finding.id)}, ${seen}`,
  ];
}

function crashLines(crash: Crash): string[] {
  const lines = crash.threads
    .slice(0, SHOWN_THREADS)
    .flatMap(({ thread, calls }) => [
      `  last calls of thread ${thread}:`,
      ...calls.slice(-SHOWN_CALLS).map((call) => `      ${callLine(call)}`),
    ]);
  const causes = causeLines(crash).map((line) => `  ${line}`);
  return [`note: ${crashHeadline(crash)}`, ...causes, ...lines].map(plainText);
}

function firstOf<Item>(
  items: readonly Item[],
  most: number,
  noun: string,
  show: (item: Item) => string[],
): string[] {
  const lines = items.slice(0, most).flatMap(show);
  return items.length > most
    ? [...lines, `... and ${counted(items.length - most, `more ${noun}`)}`]
    : lines;
}

export function renderSummary(report: Report, style: SummaryStyle): string {
  const fresh = report.findings.filter((finding) => finding.baseline !== "known");
  const most = (limit: number): number => (style.verbose ? Infinity : limit);
  const incomplete = paint("validation is incomplete", RED, style);
  const lines = [
    ...firstOf(fresh, most(SHOWN_FINDINGS), "finding", (finding) => findingLines(finding, style)),
    ...firstOf(report.crashes, most(SHOWN_CRASHES), "such process", crashLines),
    ...firstOf(report.problems, most(SHOWN_PROBLEMS), "problem", (problem) => [
      `vkpool: ${incomplete}: ${plainText(problem)}`,
    ]),
    ...report.runs
      .filter(({ status }) => status !== 0)
      .map(
        ({ command, status }) =>
          `vkpool: ${plainText(command[0] ?? "")} ended with status ${status}`,
      ),
    `vkpool: ${paint(tally(report), BOLD, style)}; ${coverage(report)}`,
  ];
  if (fresh.length > 0 && !style.verbose)
    lines.push("vkpool: for details add --verbose, or run `vkpool explain ID`");
  return `${lines.join("\n")}\n`;
}
