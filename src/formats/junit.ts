import XmlBuilder from "fast-xml-builder";
import { primaryFrame } from "../findings/frames";
import { plainText } from "../findings/plain-text";
import { remarksOf } from "../findings/remarks";
import type { FindingGroup, Report } from "../findings/report";
import { renderFinding } from "../findings/text";
import { fails, type FailOn } from "../findings/verdict";
import { PLAIN, coverage, occurrences, routeOf, shellLine } from "../findings/wording";

type TestCase = Record<string, unknown>;

// plainText also removes every character that XML forbids.
function findingCase(finding: FindingGroup, failOn: FailOn): TestCase {
  const frame = primaryFrame(finding.call.stack);
  const text = [
    renderFinding(finding, PLAIN),
    `  ${plainText(occurrences(finding))}`,
    ...finding.commandLines.map((words) => `      $ ${plainText(shellLine(words))}`),
  ].join("\n");
  const testCase = {
    "@classname": `vkpool.${plainText(finding.rule)}`,
    "@name": plainText(`${finding.id} at ${routeOf(finding.call)}`),
    ...(frame?.file !== undefined && { "@file": plainText(frame.file), "@line": frame.line ?? 1 }),
  };
  if (fails(finding, failOn)) {
    const failure = {
      "@message": plainText(finding.message),
      "@type": finding.severity,
      "#text": text,
    };
    return { ...testCase, failure };
  }
  const skipped = finding.baseline === "known" && {
    skipped: { "@message": "known from the baseline" },
  };
  return { ...testCase, ...skipped, "system-out": text };
}

/** Present in every report, because CI servers take a report without tests for a broken one. */
function completenessCase(report: Report): TestCase {
  const problems = report.problems.map(plainText);
  const unused = (report.unusedBaseline ?? []).map((entry) => `no longer occurs: ${entry}`);
  return {
    "@classname": "vkpool",
    "@name": "validation is complete",
    ...(problems.length > 0 && {
      error: { "@message": problems[0], "#text": problems.join("\n") },
    }),
    "system-out": [coverage(report), ...remarksOf(report), ...unused].map(plainText).join("\n"),
  };
}

export function renderJunit(report: Report, failOn: FailOn): string {
  const testcase = [
    completenessCase(report),
    ...report.findings.map((finding) => findingCase(finding, failOn)),
  ];
  const having = (child: string): number => testcase.filter((test) => child in test).length;
  const totals = {
    "@name": "vkpool",
    "@tests": testcase.length,
    "@failures": having("failure"),
    "@errors": having("error"),
  };
  return new XmlBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    suppressBooleanAttributes: false,
    format: true,
  }).build({
    "?xml": { "@version": "1.0", "@encoding": "UTF-8" },
    testsuites: { ...totals, testsuite: { ...totals, "@skipped": having("skipped"), testcase } },
  });
}
