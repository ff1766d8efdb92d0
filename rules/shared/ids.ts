import { registry, type CallSite, type RecordedCommand } from "../../src";

/** The name that the command's VUIDs use. */
export function coreName({ command }: CallSite): string {
  if (!command.startsWith("vkCmd")) return command.replace(/KHR$/, "");
  return registry.RECORDED_COMMANDS.find(({ name }) => name === command)?.promoted ?? command;
}

export const withoutIndices = (path: string): string => path.replace(/\[\d+\]/g, "");

/** The VUID with that ending, for each `vkCmd*` command that has it. */
export function commandIds(
  ending: string,
  has: (command: RecordedCommand) => boolean = () => true,
): string[] {
  return registry.RECORDED_COMMANDS.filter(
    (command) => command.name === command.promoted && has(command),
  ).map(({ name }) => `VUID-${name}-${ending}`);
}
