// The test driver's answer to each device command that its C files leave out.
import {
  commandNamed,
  isPointer,
  signatures,
  type Command,
  type Declaration,
} from "../../scripts/wire/vulkan-types";
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { resultType, signature, storeBits } from "../harness/command-sources";

const isOutput = ({ scalar, form }: Declaration) => scalar === "handle" && form === "*";

function creation(name: string, { parameters }: Command, output: Declaration): string {
  const type = `(VkObjectType)${signatures().objectTypes[output.type]}`;
  if (parameters.some((parameter) => parameter.name === "deferredOperation"))
    return `create_deferred("${name}", device, deferredOperation, ${output.length}, ${output.name})`;
  if (output.length !== undefined)
    return `create_many("${name}", ${type}, device, ${output.length}, ${output.name})`;
  const info = parameters.find((parameter) => parameter.name.endsWith("Info"))?.name ?? "device";
  return `create_one("${name}", ${type}, device, ${info}, ${output.name})`;
}

function declare(parameter: Declaration): string {
  if (isOutput(parameter)) return `void **${parameter.name}`;
  const isAddress = isPointer(parameter) || parameter.scalar === "handle";
  return `${isAddress ? "void *" : parameter.scalar} ${parameter.name}`;
}

function answer(name: string, command: Command): string {
  const { parameters, result } = command;
  const head = `static VkResult driver_${name}(${parameters.map(declare).join(", ")})`;
  const output = parameters.find(isOutput);
  if (output && /^vk(Create|Register|Acquire)/.test(name))
    return `${head} { return ${creation(name, command, output)}; }`;
  // The handle is free before the call can block, so that another thread can be given it meanwhile.
  if (/^vk(Destroy|ReleasePerformanceConfiguration)/.test(name) && parameters[1]?.scalar)
    return `${head} { object_destroy(${parameters[1].name}); return arrive("${name}", VK_SUCCESS); }`;
  const returned = /^(void|VkResult)$/.test(result) ? "VkResult" : "uint64_t";
  return `static ${returned} driver_${name}(void) { return arrive("${name}", VK_SUCCESS); }`;
}

export function driverCommands(): string[] {
  const commands = signatures().commands.map(({ name }) => commandNamed(name));
  const names = commands.flatMap((command) => command.names).sort();
  return [
    '#include "driver.h"',
    ...RECORDED_COMMANDS.flatMap((command) => [
      `static ${resultType(command)} driver_${command.name}(${signature(command)}) {`,
      "uint64_t *arguments = thread_script()->arguments; (void)arguments;",
      ...storeBits(command, "arguments"),
      `${command.returnsResult ? "return " : ""}arrive("${command.name}", VK_SUCCESS);`,
      "}",
    ]),
    ...commands.flatMap((command) =>
      command.names
        .filter((name) => !name.startsWith("vkCmd"))
        .map((name) => answer(name, command)),
    ),
    "const Entry generated_entries[] = {",
    ...names.map((name) => `ENTRY("${name}", driver_${name}),`),
    "};",
    "const size_t generated_entry_count = COUNT_OF(generated_entries);",
  ];
}
