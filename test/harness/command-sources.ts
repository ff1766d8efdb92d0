// C for every vkCmd* command: the puppet's end of each call, and what the test driver's end shares.
import { RECORDED_COMMANDS, type RecordedCommand } from "../../src/vulkan/registry";

export const signature = ({ parameters }: RecordedCommand) =>
  ["VkCommandBuffer buffer", ...parameters.map((type, i) => `${type} p${i}`)].join(", ");
export const resultType = (command: RecordedCommand) =>
  command.returnsResult ? "VkResult" : "void";
export const storeBits = ({ parameters }: RecordedCommand, array: string) =>
  parameters.map(
    (type, i) => `${array}[${i}] = ${type === "float" ? "float_bits" : "(uint64_t)"}(p${i});`,
  );

/** Differs by position, and fills the type's width, so that a swap or a truncation shows. */
function madeUpValue(type: string, position: number): string {
  if (type === "float") return `${position}.3f`;
  if (type === "const void *") return `&zeros[${position}]`;
  return `(${type})(0xfedcba9887658321u + ${position})`;
}

function caller(command: RecordedCommand): string[] {
  const { name, parameters } = command;
  const passed = ["buffer", ...parameters.map((_, i) => `p${i}`)].join(", ");
  const call = `((${resultType(command)} (*)(${signature(command)}))function)(${passed})`;
  return [
    `static VkResult call_${name}(PFN_vkVoidFunction function, VkCommandBuffer buffer, uint64_t *sent) {`,
    ...parameters.map((type, i) => `${type} p${i} = ${madeUpValue(type, i)};`),
    ...storeBits(command, "sent"),
    command.returnsResult ? `return ${call};` : `${call}; return (VkResult)RETURNS_NOTHING;`,
    "}",
  ];
}

export function puppetCommands(): string[] {
  return [
    '#include "puppet.h"',
    "static const uint64_t zeros[64];",
    ...RECORDED_COMMANDS.flatMap(caller),
    "const Caller callers[] = {",
    ...RECORDED_COMMANDS.map(
      ({ name, parameters }) => `{"${name}", ${parameters.length}, call_${name}},`,
    ),
    "{0}};",
  ];
}
