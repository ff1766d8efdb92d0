// shapes.h and shapes.c: how to copy each Vulkan structure. See layer/capture/copier.h.
import { CORE_FEATURES, FEATURE_STRUCTS } from "../../src/vulkan/registry";
import { STRUCT_COPIES, wireName, type Copy } from "./copies";
import { structNamed } from "./vulkan-types";

function shape([name, { inputs }]: [string, Copy]): string[] {
  return [
    `static void copy_${name}(Copier *copier, const char *from, size_t offset) {`,
    `    ${wireName(name)} copy = {0}, *to = &copy;`,
    ...inputs.map((line) => `    ${line}`),
    "    memcpy(copier->payload->bytes + offset, to, sizeof *to);",
    "}",
    `const Shape shape_${name} = {${structNamed(name).size}, sizeof(${wireName(name)}), copy_${name}};`,
  ];
}

export const shapesHeader = (): string[] => [
  "#pragma once",
  '#include "capture/copier.h"',
  ...[...STRUCT_COPIES.keys()].map((name) => `extern const Shape shape_${name};`),
  "// The number of VkBool32 members of a feature structure; 0 for any other structure.",
  "uint32_t feature_count(uint32_t structure_type);",
];

export const shapes = (): string[] => [
  '#include "shapes.h"',
  '#include "capture/pipelines.h"',
  '#include "tables.h"',
  ...[...STRUCT_COPIES].flatMap(shape),
  "uint32_t feature_count(uint32_t structure_type) {",
  "    switch (structure_type) {",
  ...FEATURE_STRUCTS.map(({ type, features }) => `    case ${type}: return ${features.length};`),
  `    case VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2: return ${CORE_FEATURES.length};`,
  "    default: return 0;",
  "    }",
  "}",
];
