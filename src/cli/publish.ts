// The ending that `run` and `report` share: baseline, files, summary and exit status.
import { renderAnnotations } from "../report/annotations";
import { applyBaseline } from "../report/baseline";
import { plainText } from "../report/plain-text";
import { fails, type FailOn, type Report } from "../report/report";
import { renderSummary } from "../report/summary";
import { prepareOutputs, readReport, writeWhole } from "./report-files";
import { ExitStatus, reasonOf, wantsColour } from "./terminal";

export interface PublishOptions {
  failOn: FailOn;
  report?: string[];
  baseline?: string;
  verbose?: boolean;
}

/** Checks the options at once. The function returned publishes a report, and gives the status. */
export function preparePublishing(options: PublishOptions): (report: Report) => number {
  const outputs = prepareOutputs(options.report ?? []);
  const baseline =
    options.baseline === undefined ? undefined : readReport(options.baseline, "baseline");
  return (found) => {
    const report = baseline ? applyBaseline(found, baseline) : found;
    const unwritten = outputs.flatMap(({ path, render }) => {
      try {
        writeWhole(path, render(report, options.failOn));
        return [];
      } catch (error) {
        return `vkpool: ${plainText(`cannot write ${path}: ${reasonOf(error)}`)}\n`;
      }
    });
    // All on stderr, since stdout is the command's. The command may have left a line unfinished.
    const annotations = process.env.GITHUB_ACTIONS === "true" ? renderAnnotations(report) : "";
    const style = {
      directory: "",
      colour: wantsColour(process.stderr),
      verbose: options.verbose === true,
    };
    process.stderr.write(`\n${annotations}${renderSummary(report, style)}${unwritten.join("")}`);
    if (report.problems.length > 0 || unwritten.length > 0) return ExitStatus.NotValidated;
    return report.findings.some((finding) => fails(finding, options.failOn))
      ? ExitStatus.Findings
      : ExitStatus.Clean;
  };
}
