// Why a command's processes may not have loaded the layer.
import { NEVER_LOADED } from "../report/merge";
import type { Report } from "../report/report";

const ASSIGNMENT = /\b(VK_LAYER_PATH|VK_ADD_LAYER_PATH|VK_INSTANCE_LAYERS)=(\S*)/g;

const GENERAL_ADVICE =
  "check that the command creates a Vulkan instance, passes its environment on, and does not set VK_LAYER_PATH or VK_INSTANCE_LAYERS itself, which hides vkpool's layer; or run `vkpool doctor`";

/** The first variable that the command's own words replace, and do not just add to. */
function replacedVariable(command: readonly string[]): string | undefined {
  const assignments = command.flatMap((word) => [...word.matchAll(ASSIGNMENT)]);
  return assignments.find(([, , value = ""]) => !/\$\{?VK_|vkpool/i.test(value))?.[1];
}

function advise(variable: string): string {
  const other = variable === "VK_LAYER_PATH" ? ", or add to VK_ADD_LAYER_PATH" : "";
  return `the command sets ${variable}, which hides vkpool's layer; set it before \`vkpool run\` instead${other}`;
}

/** `processes` is how many of the command's loaded the layer. */
export function withAbsenceExplained(
  report: Report,
  command: readonly string[],
  processes: number,
): Report {
  const variable = replacedVariable(command);
  if (processes > 0) {
    if (variable === undefined) return report;
    return { ...report, remarks: [`some processes may have gone unchecked: ${advise(variable)}`] };
  }
  // The second is worded apart from an idle shard's problem, since a merge must not forgive it.
  const problem =
    variable === undefined
      ? `${NEVER_LOADED} ${GENERAL_ADVICE}`
      : `no process loaded the layer: ${advise(variable)}`;
  return { ...report, problems: [problem] };
}
