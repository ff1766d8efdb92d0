import { version } from "../../package.json";
import { siteOf } from "./identity";
import { FORMAT_VERSION, SEVERITIES, type FindingGroup, type Report } from "./report";

export function emptyReport(): Report {
  return {
    formatVersion: FORMAT_VERSION,
    tool: { name: "vkpool", version },
    runs: [],
    checked: { processes: 0, pools: 0, calls: 0 },
    problems: [],
    findings: [],
    crashes: [],
  };
}

const collator = new Intl.Collator("en", { numeric: true });

/** One group for each site, in an order that does not depend on which process came first. */
export function groupBySite(findings: readonly FindingGroup[]): FindingGroup[] {
  const groups = new Map<string, FindingGroup>();
  for (const finding of findings) {
    const site = siteOf(finding);
    const group = groups.get(site);
    if (!group) {
      groups.set(site, { ...finding });
      continue;
    }
    group.count += finding.count;
    group.processes += finding.processes;
    group.programs = [...new Set([...group.programs, ...finding.programs])].sort();
    if (finding.baseline !== "known") group.baseline = finding.baseline;
    if (finding.severity === "error") group.severity = "error";
  }
  const rank = (group: FindingGroup): number => SEVERITIES.indexOf(group.severity);
  return [...groups]
    .sort(([siteA, a], [siteB, b]) => rank(a) - rank(b) || collator.compare(siteA, siteB))
    .map(([, group]) => group);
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
    findings: groupBySite(reports.flatMap((report) => report.findings)),
    crashes: reports.flatMap((report) => report.crashes),
  };
}
