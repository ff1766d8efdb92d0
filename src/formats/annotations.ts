// Workflow commands, which GitHub Actions shows beside the lines of a pull request.
import { win32 } from "node:path";
import { primaryFrame } from "../findings/frames";
import { plainText } from "../findings/plain-text";
import { remarksOf } from "../findings/remarks";
import type { FindingGroup, Report } from "../findings/report";
import { renderFinding } from "../findings/text";
import { PLAIN } from "../findings/wording";

// GitHub drops whatever a job sends beyond this.
const MOST_ANNOTATIONS = 50;
const LEVELS = { error: "error", warning: "warning", performance: "notice" };

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string =>
  plainText(text).replace(/[%:,]/g, encodeURIComponent);

function annotate(finding: FindingGroup): string {
  const { file, line = 1 } = primaryFrame(finding.call.stack) ?? {};
  const place =
    file === undefined || win32.isAbsolute(file)
      ? ""
      : `file=${escapeProperty(file)},line=${line},`;
  const text = escapeData(renderFinding(finding, PLAIN));
  return `::${LEVELS[finding.severity]} ${place}title=${escapeProperty(finding.id)}::${text}\n`;
}

export function renderAnnotations(report: Report): string {
  return [
    ...report.problems.map(
      (problem) =>
        `::error title=vkpool validation is incomplete::${escapeData(plainText(problem))}\n`,
    ),
    ...remarksOf(report).map(
      (remark) => `::warning title=vkpool::${escapeData(plainText(remark))}\n`,
    ),
    ...report.findings
      .filter((finding) => finding.baseline !== "known")
      .slice(0, MOST_ANNOTATIONS)
      .map(annotate),
  ].join("");
}
