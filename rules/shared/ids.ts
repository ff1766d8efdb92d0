import type { CallSite } from "../../src/model/api/views";
import { RECORDED_COMMANDS, type RecordedCommand } from "../../src/vulkan/registry";

/** The name that the command's VUIDs use. */
export function coreName({ command }: CallSite): string {
  if (!command.startsWith("vkCmd")) return command.replace(/KHR$/, "");
  return RECORDED_COMMANDS.find(({ name }) => name === command)?.promoted ?? command;
}

export const withoutIndices = (path: string): string => path.replace(/\[\d+\]/g, "");

/** The VUID with that ending, for each `vkCmd*` command that has it. */
export function commandIds(
  ending: string,
  has: (command: RecordedCommand) => boolean = () => true,
): string[] {
  return RECORDED_COMMANDS.filter(
    (command) => command.name === command.promoted && has(command),
  ).map(({ name }) => `VUID-${name}-${ending}`);
}
