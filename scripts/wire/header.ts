// wire.h: the records as C structs.
import { version } from "../../package.json";
import { STRUCTS } from "../../src/bridge/wire";
import { wireName, type Fields } from "./copies";
import { ALL_STRUCTS, COMMANDS, ENUMS, LAYOUTS } from "./format";
import { OBJECT_TYPES } from "./object-calls";

const SCALARS: Record<string, string | undefined> = { u32: "uint32_t", u64: "uint64_t" };
const snake = (name: string): string => name.replace(/(?<=[a-z])[A-Z]/g, "_$&").toLowerCase();
const cType = (type: string): string =>
  SCALARS[type] ?? (type in ALL_STRUCTS ? wireName(type) : "WireSpan");

export const constantName = (group: string, member: string): string =>
  `${snake(group)}_${snake(member)}`.toUpperCase();

function struct([name, fields]: [string, Fields]): string[] {
  const layout = LAYOUTS[name] ?? {};
  const cName = wireName(name);
  // Copies of Vulkan's arguments keep Vulkan's spelling.
  const spell = name in STRUCTS ? snake : (field: string): string => field;
  const members = Object.entries(fields).map(
    ([field, type]) =>
      `    ${type === "u32" ? "" : "_Alignas(8) "}${cType(type)} ${spell(field)}; // ${type}`,
  );
  return [
    `typedef struct ${cName} {`,
    ...(members.length > 0 ? members : ["    uint32_t nothing;"]),
    `} __attribute__((aligned(8))) ${cName};`,
    `_Static_assert(sizeof(${cName}) == ${Number(layout.words)} * sizeof(uint32_t), "size");`,
    ...Object.keys(fields).map(
      (field) =>
        `_Static_assert(offsetof(${cName}, ${spell(field)}) == ${Number(layout[field]) * 4}, "offset");`,
    ),
  ];
}

function enumeration([name, values]: [string, Record<string, number>]): string[] {
  const members = Object.entries(values).map(
    ([member, value]) => `    ${constantName(name, member)} = ${value},`,
  );
  return [`typedef enum Wire${name} {`, ...members, `} Wire${name};`];
}

export function wireHeader(): string[] {
  return [
    "#pragma once",
    "#include <stddef.h>",
    "#include <stdint.h>",
    `#define VKPOOL_VERSION "${version}"`,
    "typedef struct WireSpan { uint32_t offset, count; } WireSpan;",
    ...Object.entries(ALL_STRUCTS).flatMap(struct),
    ...Object.entries(ENUMS).flatMap(enumeration),
    "typedef enum ObjectType {",
    ...OBJECT_TYPES.map(([name]) => `    OBJECT_TYPE_${name},`),
    "    OBJECT_TYPE_COUNT",
    "} ObjectType;",
    "typedef enum Command {",
    ...COMMANDS.map((name) => `    COMMAND_${name},`),
    "    COMMAND_COUNT",
    "} Command;",
  ];
}
