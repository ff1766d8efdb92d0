// C for every vkCmd* command: the test driver's end of each call, and the puppet's.
import { RECORDED_COMMANDS, type RecordedCommand } from "../../src/vulkan/registry";

const signature = ({ parameters }: RecordedCommand) =>
  ["VkCommandBuffer buffer", ...parameters.map((type, i) => `${type} p${i}`)].join(", ");
const resultType = (command: RecordedCommand) => (command.returnsResult ? "VkResult" : "void");
const storeBits = ({ parameters }: RecordedCommand, array: string) =>
  parameters.map(
    (type, i) => `${array}[${i}] = ${type === "float" ? "float_bits" : "(uint64_t)"}(p${i});`,
  );

/** Differs by position, and fills the type's width, so that a swap or a truncation shows. */
function madeUpValue(type: string, position: number): string {
  if (type === "float") return `${position}.3f`;
  if (type === "const void *") return `&zeros[${position}]`;
  return `(${type})(0xfedcba9887658321u + ${position})`;
}

export function driverCommands(): string[] {
  return [
    '#include "driver.h"',
    ...RECORDED_COMMANDS.flatMap((command) => [
      `static ${resultType(command)} driver_${command.name}(${signature(command)}) {`,
      ...storeBits(command, "thread_script()->arguments"),
      `${command.returnsResult ? "return " : ""}arrive("${command.name}", VK_SUCCESS);`,
      "}",
    ]),
    "const Entry command_entries[] = {",
    ...RECORDED_COMMANDS.map(({ name }) => `ENTRY("${name}", driver_${name}),`),
    "{0}};",
  ];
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
