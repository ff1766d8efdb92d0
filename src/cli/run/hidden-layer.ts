// Why a command's processes may not have loaded the layer.
import { NEVER_LOADED } from "../../findings/merge";
import type { Report } from "../../findings/report";
import { findCommand } from "../../system/commands";
import { mentionsVulkan, obstacleIn } from "../../system/executables";
import { IS_WINDOWS } from "../../system/paths";
import { isElevated } from "../../system/windows/processes";
import { ELEVATION_ADVICE, isRegistered } from "../setup/registration";

const ASSIGNMENT = /\b(VK_LAYER_PATH|VK_ADD_LAYER_PATH|VK_INSTANCE_LAYERS)=(\S*)/g;

const GENERAL_ADVICE =
  "check that the command creates a Vulkan instance, passes its environment on, and does not set VK_LAYER_PATH or VK_INSTANCE_LAYERS itself, which hides vkpool's layer; 32-bit and musl programs cannot load it; or run `vkpool doctor`";
/** A command may list thousands of files. */
const INSPECTED_WORDS = 64;

/** Why Vulkan programs that the command names, also inside a line for a shell, went unchecked. */
function unfitPrograms(command: readonly string[]): string[] {
  const words = new Set([...command, ...command.flatMap((word) => word.split(/[\s;&|"']+/))]);
  return [...words].slice(0, INSPECTED_WORDS).flatMap((word) => {
    const path = findCommand(word);
    const obstacle = path && obstacleIn(path);
    return path && obstacle && mentionsVulkan(path)
      ? `${word} was not checked: it ${obstacle}`
      : [];
  });
}

/** What keeps the loader from finding the layer, whatever the program. */
export const elevationAdvice = (): string | undefined =>
  IS_WINDOWS && isElevated() && !isRegistered() ? ELEVATION_ADVICE : undefined;

/** The first variable that the command's own words replace, and do not just add to. */
function replacedVariable(command: readonly string[]): string | undefined {
  const assignments = command.flatMap((word) => [...word.matchAll(ASSIGNMENT)]);
  return assignments.find(([, , value = ""]) => !/[$%]\{?VK_|vkpool/i.test(value))?.[1];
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
  const unfit = unfitPrograms(command);
  const variable = replacedVariable(command);
  if (processes > 0) {
    const hidden = variable ? [`some processes may have gone unchecked: ${advise(variable)}`] : [];
    // The command may only have named such a file, so this fails no run.
    return { ...report, remarks: [...report.remarks, ...unfit, ...hidden] };
  }
  if (unfit.length > 0) return { ...report, problems: unfit };
  // The second is worded apart from an idle shard's problem, since a merge must not forgive it.
  const problem =
    variable === undefined
      ? `${NEVER_LOADED} ${elevationAdvice() ?? GENERAL_ADVICE}`
      : `no process loaded the layer: ${advise(variable)}`;
  return { ...report, problems: [problem] };
}
