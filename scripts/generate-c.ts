// Writes the C that follows from the wire format and the registry into build/generated.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LAYOUT, type StructName } from "../src/bridge/layout";
import { COMMANDS, ENUMS, STRUCTS } from "../src/bridge/wire";
import { COMMAND_CLASSES, classBit } from "../src/vulkan/command-classes";
import { FEATURE_STRUCTS, RECORDED_COMMANDS, type RecordedCommand } from "../src/vulkan/registry";
import { version } from "../package.json";
import { GENERATED_C } from "./paths";

/** Tells a shim and a checker of different builds apart. */
export const WIRE_ID = `${version}-${createHash("sha256")
  .update(JSON.stringify([STRUCTS, ENUMS, COMMANDS]))
  .digest("hex")
  .slice(0, 8)}`;

const SCALARS: Record<string, string | undefined> = {
  u32: "uint32_t",
  u64: "uint64_t",
  f64: "double",
};
const snake = (name: string): string => name.replace(/(?<=[a-z])[A-Z]/g, "_$&").toLowerCase();
const cType = (type: string): string =>
  SCALARS[type] ?? (type in STRUCTS ? `Wire${type}` : "WireSpan");

function struct(name: StructName): string[] {
  const offsets: Record<string, number> = LAYOUT[name];
  const fields = Object.entries<string>(STRUCTS[name]);
  return [
    `typedef struct Wire${name} {`,
    ...fields.map(
      ([field, type]) =>
        `    ${type === "u32" ? "" : "_Alignas(8) "}${cType(type)} ${snake(field)}; // ${type}`,
    ),
    `} __attribute__((aligned(8))) Wire${name};`,
    `_Static_assert(sizeof(Wire${name}) == ${LAYOUT[name].words} * sizeof(uint32_t), "size");`,
    ...fields.map(
      ([field]) =>
        `_Static_assert(offsetof(Wire${name}, ${snake(field)}) == ${Number(offsets[field]) * 4}, "offset");`,
    ),
  ];
}

function enumeration([name, values]: [string, Record<string, number>]): string[] {
  const members = Object.entries(values).map(
    ([member, value]) => `    ${`${snake(name)}_${snake(member)}`.toUpperCase()} = ${value},`,
  );
  return [`typedef enum Wire${name} {`, ...members, `} Wire${name};`];
}

function wireHeader(): string[] {
  return [
    "#pragma once",
    "#include <stddef.h>",
    "#include <stdint.h>",
    `#define VKPOOL_VERSION "${version}"`,
    `#define WIRE_ID "${WIRE_ID}"`,
    "typedef struct WireSpan { uint32_t offset, count; } WireSpan;",
    ...(Object.keys(STRUCTS) as StructName[]).flatMap(struct),
    ...Object.entries(ENUMS).flatMap(enumeration),
    "typedef enum Command {",
    ...COMMANDS.map((name) => `    COMMAND_${name},`),
    "    COMMAND_COUNT",
    "} Command;",
    "extern const char *const command_names[COMMAND_COUNT];",
    "// Each vkCmd* command's bit in a permit word.",
    "extern const uint32_t command_classes[COMMAND_COUNT];",
    "// The number of VkBool32 members of a feature structure; 0 for any other structure.",
    "uint32_t feature_count(uint32_t structure_type);",
  ];
}

function tables(): string[] {
  if (COMMAND_CLASSES.length > 32) throw new Error("the permit word has no bit left for a class");
  return [
    '#include "wire.h"',
    "const char *const command_names[COMMAND_COUNT] = {",
    ...COMMANDS.map((name) => `    "${name}",`),
    "};",
    "const uint32_t command_classes[COMMAND_COUNT] = {",
    ...RECORDED_COMMANDS.map((command) => `    ${classBit(command)},`),
    "};",
    "uint32_t feature_count(uint32_t structure_type) {",
    "    switch (structure_type) {",
    ...FEATURE_STRUCTS.map(({ type, features }) => `    case ${type}: return ${features.length};`),
    "    default: return 0;",
    "    }",
    "}",
  ];
}

function forwarder({ name, parameters, returnsResult }: RecordedCommand): string[] {
  const result = returnsResult ? "VkResult" : "void";
  const declared = ["VkCommandBuffer buffer", ...parameters.map((type, i) => `${type} p${i}`)].join(
    ", ",
  );
  const passed = ["buffer", ...parameters.map((_, i) => `p${i}`)].join(", ");
  const down = `((${result} (*)(${declared}))recording.next)(${passed})`;
  return [
    `static ${result} forward_${name}(${declared}) {`,
    `    Recording recording = recording_enter(buffer, COMMAND_${name}, CALLER);`,
    returnsResult
      ? `    VkResult result = recording.next ? ${down} : VK_ERROR_VALIDATION_FAILED_EXT;`
      : `    if (recording.next) ${down};`,
    "    pool_release(recording.claimed);",
    ...(returnsResult ? ["    return result;"] : []),
    "}",
  ];
}

function forwarders(): string[] {
  return [
    '#include "intercept/recording.h"',
    ...RECORDED_COMMANDS.flatMap(forwarder),
    "const Hook forwarding_hooks[] = {",
    ...RECORDED_COMMANDS.map(
      ({ name }) => `    {COMMAND_${name}, (PFN_vkVoidFunction)forward_${name}},`,
    ),
    "    {0},",
    "};",
  ];
}

export function writeGenerated(file: string, lines: string[]): void {
  mkdirSync(GENERATED_C, { recursive: true });
  writeFileSync(join(GENERATED_C, file), ["// Generated. Do not edit.", ...lines, ""].join("\n"));
}

export function generateC(): void {
  writeGenerated("wire.h", wireHeader());
  writeGenerated("tables.c", tables());
  writeGenerated("forwarders.c", forwarders());
}
