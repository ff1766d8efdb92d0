// What a reader should know of a run, though it does not fail the run.
import type { Report } from "./report";

export const layersOf = ({ runs }: Report): string[] => [
  ...new Set(runs.flatMap(({ layers = [] }) => layers)),
];

function idleRemark(report: Report): string[] {
  const { processes, pools } = report.checked;
  if (processes === 0 || pools > 0) return [];
  const layers = layersOf(report);
  if (layers.length > 0)
    return [`no process created a command pool, so vkpool left all to ${layers.join(" and ")}`];
  const what = report.findings.some(({ call }) => call.stack.length > 0)
    ? "no command buffer"
    : "nothing";
  return [`${what} was checked, because no process created a command pool`];
}

export const remarksOf = (report: Report): string[] => [...report.remarks, ...idleRemark(report)];
