// The ending that `run` and `report` share: baseline, files, summary and exit status.
import { LIMIT_REACHED } from "../../model/basics/limits";
import { renderAnnotations } from "../../formats/annotations";
import { applyBaseline, baselineOf, type Baseline } from "../../baseline/baseline";
import { plainText } from "../../findings/plain-text";
import type { Report } from "../../findings/report";
import { renderSummary } from "../../formats/summary";
import { fails, type FailOn } from "../../findings/verdict";
import { counted } from "../../findings/wording";
import { onDemand } from "./on-demand";
import { prepareOutputs, prepareTarget, readBaseline, writeWhole } from "./report-files";
import { ExitStatus, UsageError, reasonOf, wantsColour } from "../terminal";

export interface PublishOptions {
  failOn: FailOn;
  report?: string[];
  baseline?: string;
  writeBaseline?: string;
  verbose?: boolean;
}

export interface Publisher {
  /** What fails, for those that must know before the report is whole. */
  readonly failOn: FailOn;
  readonly baseline: Baseline;
  /** Whether the findings may meet a baseline, now or later through a JSON report. */
  readonly meetsBaseline: boolean;
  /** Gives the exit status. `printed` holds the sites of the findings that are on stderr already. */
  readonly publish: (report: Report, printed?: ReadonlySet<string>) => number;
}

/** Above it are signals, and the faults of Windows. */
const LAST_ORDERLY_STATUS = 128;

interface Outcome {
  readonly failed: boolean;
  readonly line: string;
}

function write(path: string, render: () => string): Outcome[] {
  try {
    writeWhole(path, render());
    return [];
  } catch (error) {
    return [{ failed: true, line: `cannot write ${path}: ${reasonOf(error)}` }];
  }
}

/** An incomplete run would drop entries that still occur. */
function writeBaseline(path: string, { findings, problems, runs }: Report): Outcome {
  if (problems.length > 0)
    return { failed: true, line: `${path} is not written, because validation is incomplete` };
  if (runs.some(({ status }) => status > LAST_ORDERLY_STATUS))
    return {
      failed: true,
      line: `${path} is not written, because the command died or was interrupted`,
    };
  const [failure] = write(path, () => onDemand.baselineFile().renderBaseline(findings));
  const line = `wrote the baseline ${path}, with ${counted(findings.length, "finding")}`;
  const caution = "; the command failed, so check that every test ran";
  const hasFailed = runs.some(({ status }) => status !== 0);
  return failure ?? { failed: false, line: hasFailed ? line + caution : line };
}

/** That a limit may hide one more mistake changes nothing for a run that fails by a finding. */
function statusOf({ findings, problems }: Report, failOn: FailOn): number {
  if (problems.some((problem) => !problem.includes(LIMIT_REACHED))) return ExitStatus.NotValidated;
  if (findings.some((finding) => fails(finding, failOn))) return ExitStatus.Findings;
  return problems.length > 0 ? ExitStatus.NotValidated : ExitStatus.Clean;
}

/** Checks the options at once. */
export function preparePublishing(options: PublishOptions): Publisher {
  const outputs = prepareOutputs(options.report ?? []);
  const old = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const target =
    options.writeBaseline === undefined ? undefined : prepareTarget(options.writeBaseline);
  if (outputs.some(({ path }) => path === target))
    throw new UsageError(`a report and the baseline would both be written to ${target}`);
  // With no older baseline to judge by, recording a finding accepts it.
  const acceptsAll = target !== undefined && !old;

  const publish: Publisher["publish"] = (found, printed) => {
    const baseline = acceptsAll && found.problems.length === 0 ? baselineOf(found.findings) : old;
    const report = baseline ? applyBaseline(found, baseline) : found;
    const outcomes = [
      ...outputs.flatMap(({ path, render }) => write(path, () => render(report, options.failOn))),
      ...(target === undefined ? [] : [writeBaseline(target, found)]),
    ];
    // All on stderr, since stdout is the command's. The command may have left a line unfinished.
    const annotations = process.env.GITHUB_ACTIONS === "true" ? renderAnnotations(report) : "";
    const style = {
      directory: "",
      colour: wantsColour(process.stderr),
      verbose: options.verbose === true,
      printed,
    };
    const lines = outcomes.map(({ line }) => `vkpool: ${plainText(line)}\n`);
    process.stderr.write(`\n${annotations}${renderSummary(report, style)}${lines.join("")}`);
    return outcomes.some(({ failed }) => failed)
      ? ExitStatus.NotValidated
      : statusOf(report, options.failOn);
  };
  return {
    failOn: acceptsAll ? "never" : options.failOn,
    baseline: old ?? [],
    meetsBaseline: (old ?? target) !== undefined || outputs.some(({ format }) => format === "json"),
    publish,
  };
}
