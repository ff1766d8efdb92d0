// What `vkpool run` and `vkpool report` print last.
import { callLine, causeLines, crashHeadline } from "../findings/crash-text";
import { lineOf, siteOf } from "../findings/identity";
import { plainText } from "../findings/plain-text";
import { remarksOf } from "../findings/remarks";
import type { Crash, FindingGroup, Report } from "../findings/report";
import { paint, renderFinding, type TextStyle } from "../findings/text";
import { counted, coverage, occurrences, routeOf, shellLine, tally } from "../findings/wording";

export interface SummaryStyle extends TextStyle {
  /** Every finding, in full. */
  verbose: boolean;
  /** The sites of the findings that the programs have printed on this same stream. */
  printed?: ReadonlySet<string> | undefined;
}

type Form = "full" | "brief" | "printed";

const FULL_FINDINGS = 5;
const SHOWN_FINDINGS = 20;
const SHOWN_COMMAND_LINES = 3;
const SHOWN_PROBLEMS = 10;
const SHOWN_UNUSED = 10;
const SHOWN_CRASHES = 3;
const SHOWN_THREADS = 4;
const SHOWN_CALLS = 3;
const [RED, YELLOW, BOLD] = ["1;31", "1;33", "1"];

function firstOf<Item>(
  items: readonly Item[],
  most: number,
  noun: string,
  show: (item: Item) => string[],
  indent = "",
): string[] {
  const lines = items.slice(0, most).flatMap(show);
  return items.length > most
    ? [...lines, `${indent}... and ${counted(items.length - most, `more ${noun}`)}`]
    : lines;
}

function findingLines(finding: FindingGroup, form: Form, style: SummaryStyle): string[] {
  const paintRule = (text: string): string =>
    paint(text, finding.severity === "error" ? RED : YELLOW, style);
  const [rule, route] = [plainText(finding.rule), plainText(routeOf(finding.call))];
  const seen = plainText(occurrences(finding));
  const forms: Record<Form, () => string[]> = {
    full: () => [renderFinding(finding, style), `  ${seen}`],
    brief: () => [
      `${paintRule(`${finding.severity}[${rule}]`)}: ${plainText(finding.message)}`,
      `  at ${route}`,
      `  ${plainText(finding.id)}, ${seen}`,
    ],
    printed: () => [`${paintRule(`${finding.severity} above`)}: ${rule} at ${route}`, `  ${seen}`],
  };
  const commandLines = firstOf(
    finding.commandLines,
    style.verbose ? Infinity : SHOWN_COMMAND_LINES,
    "command line",
    (words) => [`      $ ${plainText(shellLine(words))}`],
    "      ",
  );
  return [...forms[form](), ...commandLines, ...(form === "printed" ? [] : [""])];
}

/** One mistake may be reached through many callers. Each line's first comes before any second. */
function arrange(findings: readonly FindingGroup[], style: SummaryStyle): [FindingGroup, Form][] {
  const firsts = new Map(findings.toReversed().map((finding) => [lineOf(finding), finding]));
  const isFirst = new Set(firsts.values());
  let full = 0;
  const formOf = (finding: FindingGroup): Form => {
    if (style.printed?.has(siteOf(finding))) return "printed";
    return style.verbose || (isFirst.has(finding) && full++ < FULL_FINDINGS) ? "full" : "brief";
  };
  return findings
    .toSorted((a, b) => Number(isFirst.has(b)) - Number(isFirst.has(a)))
    .map((finding) => [finding, formOf(finding)]);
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

function unusedLines({ unusedBaseline = [] }: Report, most: number): string[] {
  if (unusedBaseline.length === 0) return [];
  return [
    `vkpool: ${counted(unusedBaseline.length, "finding")} of the baseline no longer occurred; --write-baseline drops ${unusedBaseline.length === 1 ? "it" : "them"}`,
    ...firstOf(unusedBaseline, most, "finding", (entry) => [`  - ${plainText(entry)}`], "  "),
  ];
}

export function renderSummary(report: Report, style: SummaryStyle): string {
  const fresh = arrange(
    report.findings.filter((finding) => finding.baseline !== "known"),
    style,
  );
  const most = (limit: number): number => (style.verbose ? Infinity : limit);
  const incomplete = paint("validation is incomplete", RED, style);
  const lines = [
    ...firstOf(fresh, most(SHOWN_FINDINGS), "finding", (entry) => findingLines(...entry, style)),
    ...firstOf(report.crashes, most(SHOWN_CRASHES), "such process", crashLines),
    ...unusedLines(report, most(SHOWN_UNUSED)),
    ...firstOf(report.problems, most(SHOWN_PROBLEMS), "problem", (problem) => [
      `vkpool: ${incomplete}: ${plainText(problem)}`,
    ]),
    ...remarksOf(report).map((remark) => `vkpool: ${paint(plainText(remark), YELLOW, style)}`),
    ...report.runs
      .filter(({ status }) => status !== 0)
      .map(
        ({ command, status }) =>
          `vkpool: ${plainText(command[0] ?? "")} ended with status ${status}`,
      ),
    `vkpool: ${paint(tally(report), BOLD, style)}; ${plainText(coverage(report))}`,
  ];
  if (fresh.length > most(SHOWN_FINDINGS) || fresh.some(([, form]) => form === "brief"))
    lines.push("vkpool: for details add --verbose, or run `vkpool explain ID`");
  return `${lines.join("\n")}\n`;
}
