// SARIF 2.1.0, for code scanning.
import { win32 } from "node:path";
import { causeLines, crashHeadline } from "../findings/crash-text";
import { primaryFrame } from "../findings/frames";
import { fingerprintOf, firstFingerprintOf } from "../findings/identity";
import { toAsciiJson } from "../findings/json";
import { plainText } from "../findings/plain-text";
import { remarksOf } from "../findings/remarks";
import type { FindingGroup, Report } from "../findings/report";
import type { Frame } from "../findings/schema";
import { describeCall } from "../findings/text";
import { shellLine } from "../findings/wording";

const LEVELS = { error: "error", warning: "warning", performance: "note" };
const BASELINE_STATES = { new: "new", known: "unchanged" };

/** Braces mark placeholders in a SARIF message, and `[text](target)` a link. */
function message(...lines: string[]): { text: string } {
  const text = lines.map(plainText).join("\n").replace(/[{}]/g, "$&$&");
  return { text: text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text };
}

/** The report may come from either system, and the rules of Windows know both kinds of root. */
function location(frame: Frame | undefined): object {
  const path = frame?.file ?? frame?.module;
  if (!frame || !path) return {};
  const uri = path
    .replace(/\p{Cs}/gu, "\ufffd")
    .split("/")
    .map(encodeURIComponent)
    .join("/");
  return {
    physicalLocation: {
      artifactLocation: win32.isAbsolute(path)
        ? { uri: `file://${uri.replace(/^([A-Z])%3A/i, "/$1:")}` }
        : { uri, uriBaseId: "%SRCROOT%" },
      region: frame.line ? { startLine: frame.line } : undefined,
    },
    logicalLocations: frame.function
      ? [{ name: plainText(frame.function), kind: "function" }]
      : undefined,
  };
}

function result(finding: FindingGroup, ruleIndex: number | undefined): object {
  const { stack } = finding.call;
  return {
    ruleId: finding.id,
    ruleIndex,
    level: LEVELS[finding.severity],
    message: message(
      finding.message,
      ...finding.notes.map((note) => `note: ${note}`),
      ...(finding.help === "" ? [] : [`help: ${finding.help}`]),
    ),
    locations: [
      {
        ...location(primaryFrame(stack)),
        message: message(describeCall(finding.call, finding.field)),
      },
    ],
    relatedLocations: finding.related.map(({ label, detail, call }, id) => ({
      id,
      ...location(primaryFrame(call.stack)),
      message: message(`${label}: ${describeCall(call, detail)}`),
    })),
    stacks: [{ frames: stack.map((frame) => ({ location: location(frame) })) }],
    partialFingerprints: {
      "vkpool/v1": firstFingerprintOf(finding),
      "vkpool/v2": fingerprintOf(finding),
    },
    properties: { commandLines: finding.commandLines.map(shellLine) },
    occurrenceCount: Math.max(1, finding.count),
    baselineState: finding.baseline && BASELINE_STATES[finding.baseline],
  };
}

export function renderSarif(report: Report): string {
  const examples = [...new Map(report.findings.map((finding) => [finding.id, finding])).values()];
  const indices = new Map(examples.map(({ id }, index) => [id, index]));
  // Rules can share an id, and must not be described as each other.
  const namesById = new Map<string, Set<string>>();
  for (const { id, rule } of report.findings)
    namesById.set(id, (namesById.get(id) ?? new Set<string>()).add(rule));
  const rules = examples.map(({ id, severity, url }) => {
    const names = [...(namesById.get(id) ?? [])].sort();
    return {
      id,
      name: names.length === 1 ? names[0] : undefined,
      shortDescription: message(names.join(" or ")),
      helpUri: url,
      defaultConfiguration: { level: LEVELS[severity] },
    };
  });
  const invocation = {
    executionSuccessful: report.problems.length === 0,
    toolExecutionNotifications: [
      ...report.problems.map((problem) => ({ level: "error", message: message(problem) })),
      ...remarksOf(report).map((remark) => ({ level: "note", message: message(remark) })),
      ...report.crashes.map((crash) => ({
        level: "note",
        message: message(
          [crashHeadline(crash), ...causeLines(crash).map((line) => line.trim())].join("; "),
        ),
      })),
    ],
  };
  return toAsciiJson({
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { ...report.tool, rules } },
        invocations: [invocation],
        results: report.findings.map((finding) => result(finding, indices.get(finding.id))),
      },
    ],
  });
}
