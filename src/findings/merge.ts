import { version } from "../../package.json";
import { FORMAT_VERSION, SEVERITIES } from "./constants";
import { siteOf } from "./identity";
import type { FindingGroup, Report } from "./report";
import { shellLine } from "./wording";

/** How the problem of a run without any Vulkan begins, in every format. */
export const NEVER_LOADED = "no process loaded the layer;";

export function emptyReport(): Report {
  return {
    formatVersion: FORMAT_VERSION,
    tool: { name: "vkpool", version },
    runs: [],
    checked: { processes: 0, pools: 0, calls: 0 },
    problems: [],
    remarks: [],
    findings: [],
    crashes: [],
  };
}

let collator: Intl.Collator | undefined;
/** The collator is made late, since that takes milliseconds. */
const compare = (one: string, other: string): number =>
  (collator ??= new Intl.Collator("en", { numeric: true })).compare(one, other);

function distinct(commandLines: readonly string[][]): string[][] {
  const byText = new Map(commandLines.map((words) => [words.join("\0"), words]));
  return [...byText].sort(([a], [b]) => compare(a, b)).map(([, words]) => words);
}

/** One group for each site, in an order that does not depend on which process came first. */
export function groupBySite(findings: readonly FindingGroup[]): FindingGroup[] {
  const groups = new Map<string, FindingGroup>();
  for (const finding of findings) {
    const site = siteOf(finding);
    const group = groups.get(site);
    if (!group) {
      groups.set(site, {
        ...finding,
        programs: [...finding.programs],
        commandLines: [...finding.commandLines],
      });
      continue;
    }
    group.count += finding.count;
    group.processes += finding.processes;
    // A sum with an unknown part is unknown.
    group.leaked &&= finding.leaked && group.leaked + finding.leaked;
    for (const program of finding.programs) group.programs.push(program);
    for (const words of finding.commandLines) group.commandLines.push(words);
    if (!finding.isUnoptimised) delete group.isUnoptimised;
    if (finding.mergesCallers) group.mergesCallers = true;
    if (finding.baseline !== "known") group.baseline = finding.baseline;
    if (finding.severity === "error") group.severity = "error";
  }
  const rank = (group: FindingGroup): number => SEVERITIES.indexOf(group.severity);
  return [...groups]
    .sort(([siteA, a], [siteB, b]) => rank(a) - rank(b) || compare(siteA, siteB))
    .map(([, group]) => ({
      ...group,
      programs: [...new Set(group.programs)].sort(),
      commandLines: distinct(group.commandLines),
    }));
}

/** Joins the reports of processes, or of whole runs. */
export function mergeReports(reports: readonly Report[]): Report {
  const total = (key: keyof Report["checked"]): number =>
    reports.reduce((sum, report) => sum + report.checked[key], 0);
  return {
    ...emptyReport(),
    runs: reports.flatMap((report) => report.runs),
    checked: { processes: total("processes"), pools: total("pools"), calls: total("calls") },
    problems: [...new Set(reports.flatMap((report) => report.problems))],
    remarks: [...new Set(reports.flatMap((report) => report.remarks))],
    findings: groupBySite(reports.flatMap((report) => report.findings)),
    crashes: reports.flatMap((report) => report.crashes),
  };
}

/** Like `mergeReports`, but a shard that ran no Vulkan is a problem only if no shard ran any. */
export function mergeShards(shards: readonly Report[]): Report {
  if (shards.every(({ checked }) => checked.processes === 0)) return mergeReports(shards);
  return mergeReports(
    shards.map((shard) => {
      const problems = shard.problems.filter((problem) => !problem.startsWith(NEVER_LOADED));
      if (problems.length === shard.problems.length) return shard;
      const remarks = shard.runs.map(
        ({ command }) => `a shard ran no Vulkan under the layer: ${shellLine(command)}`,
      );
      return { ...shard, problems, remarks: [...shard.remarks, ...remarks] };
    }),
  );
}
