// tables.h: the facts about Vulkan that the shim's fast path shares with the checker.
import { BIND_POINTS } from "../../src/vulkan/bind-points";
import { SHARED_PRESENT_MODES } from "../../src/vulkan/constants";
import { DESCRIPTOR_RESOURCES, DESCRIPTOR_SAMPLER } from "../../src/vulkan/descriptor-types";

const isAmong = (name: string, values: readonly number[]): string =>
  values.map((value) => `${name} == ${value}`).join(" || ");

const pointsWhere = (test: (point: (typeof BIND_POINTS)[number]) => string): string =>
  BIND_POINTS.map((point, index) => `(${test(point)} ? ${1 << index} : 0)`).join(" | ");

export const tablesHeader = (): string[] => [
  "#pragma once",
  '#include "wire.h"',
  "#include <stdbool.h>",
  `enum { BIND_POINT_COUNT = ${BIND_POINTS.length}, ALL_BIND_POINTS = ${2 ** BIND_POINTS.length - 1} };`,
  "static inline uint32_t points_named(uint32_t bind_point) {",
  `    return ${pointsWhere(({ value }) => `bind_point == ${value}`)};`,
  "}",
  "static inline uint32_t points_of_stages(uint32_t stages) {",
  `    return ${pointsWhere(({ stages }) => `stages & ${stages}`)};`,
  "}",
  "// The type of a descriptor's resource, or OBJECT_TYPE_COUNT if it has none.",
  "static inline ObjectType resource_type(uint32_t type) {",
  ...DESCRIPTOR_RESOURCES.map(
    ({ types, resource }) => `    if (${isAmong("type", types)}) return OBJECT_TYPE_${resource};`,
  ),
  "    return OBJECT_TYPE_COUNT;",
  "}",
  "static inline bool holds_semaphores(uint32_t present_mode) {",
  `    return !(${isAmong("present_mode", SHARED_PRESENT_MODES)});`,
  "}",
  "static inline bool takes_sampler(uint32_t type) {",
  `    return ${isAmong("type", DESCRIPTOR_SAMPLER.types)};`,
  "}",
];
