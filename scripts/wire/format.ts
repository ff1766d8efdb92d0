// The whole wire format: the handwritten structs and the generated ones, with their layouts.
import {
  INTERCEPTED,
  OPT_IN_CALLS,
  Timing,
  type InterceptedName,
  type Interception,
} from "../../src/bridge/intercepted";
import {
  ChainEnd,
  Kind,
  Limit,
  Mode,
  OptInFlag,
  PointerFault,
  ReplyFlag,
  STRUCTS,
} from "../../src/bridge/wire";
import { MessageAction } from "../../src/bridge/wire-messages";
import { Role } from "../../src/bridge/wire-objects";
import { KeyFlag, Trait } from "../../src/engine/key-flags";
import { BindingMask } from "../../src/vulkan/descriptor-types";
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { CAPTURES, type Captures } from "./captures";
import { CALL_COPIES, STRUCT_COPIES, shapeOf, type Fields } from "./copies";
import { PLACES, POINTER_PLACES, drawPointsOf, namingOf } from "./naming";
import { OBJECT_INTERCEPTIONS, OBJECT_TYPES } from "./object-calls";
import { commandNamed, signatures } from "./vulkan-types";

export const ENUMS = {
  Kind,
  Mode,
  Timing,
  PointerFault,
  ChainEnd,
  MessageAction,
  ReplyFlag,
  OptInFlag,
  KeyFlag,
  Role,
  Trait,
  BindingMask,
  Limit,
};

// A row's own C needs the shapes of the Vulkan structures in the arrays that it adds.
for (const { adds = {} } of Object.values<Interception>(INTERCEPTED))
  for (const type of Object.values(adds)) if (type.startsWith("Vk")) shapeOf(type.slice(0, -2));

export const ALL_STRUCTS: Record<string, Fields> = {
  ...STRUCTS,
  ...Object.fromEntries(
    [...STRUCT_COPIES, ...CALL_COPIES].map(([name, { fields }]) => [name, fields]),
  ),
};

/** Everything but a u32 is aligned to 8 bytes, and so is the end of each struct. */
function layOut(): Record<string, Record<string, number>> {
  const layouts: Record<string, Record<string, number>> = {};
  for (const [name, fields] of Object.entries(ALL_STRUCTS)) {
    const offsets: Record<string, number> = {};
    let words = 0;
    for (const [field, type] of Object.entries(fields)) {
      if (type !== "u32") words += words % 2;
      offsets[field] = words;
      words += type === "u32" ? 1 : (layouts[type]?.words ?? 2);
    }
    // C has no empty structs.
    layouts[name] = { ...offsets, words: Math.max(2, words + (words % 2)) };
  }
  return layouts;
}

/** In 32-bit words. */
export const LAYOUTS = layOut();

const LOGGED = new Map<string, Interception & Captures>([
  ...Object.entries<Interception>(INTERCEPTED).map(
    ([name, how]) => [name, { ...how, capture: CAPTURES[name as InterceptedName] }] as const,
  ),
  ...OBJECT_INTERCEPTIONS,
]);

/** The other calls through which a program may learn that its device is lost, or that rules can opt in to. */
const WATCHED = [
  ...new Set([
    ...signatures().commands.flatMap(({ name, reportsDeviceLoss }) =>
      reportsDeviceLoss ? name : [],
    ),
    ...OPT_IN_CALLS,
  ]),
].filter((name) => !LOGGED.has(name));
const WATCHING: Interception = { timing: "Watched", body: "NoArguments", withoutLine: true };

/** By every name of each intercepted call, its aliases included. */
export const INTERCEPTIONS = new Map(
  [...LOGGED, ...WATCHED.map((name) => [name, WATCHING] as const)].flatMap(([promoted, how]) =>
    commandNamed(promoted).names.map((name) => [name, { promoted, ...how }] as const),
  ),
);

/** By each `vkCmd*` command that is no alias. Working these out fills PLACES. */
export const NAMINGS = new Map(
  RECORDED_COMMANDS.filter(({ name, promoted }) => name === promoted).map(({ name }) => [
    name,
    namingOf(name),
  ]),
);

/** These are intercepted by hand, in layer/loader. */
const LOADER_CALLS = ["vkCreateInstance", "vkDestroyInstance", "vkCreateDevice"];

export const COMMANDS = [
  ...new Set([
    ...RECORDED_COMMANDS.map(({ name }) => name),
    ...INTERCEPTIONS.keys(),
    ...LOADER_CALLS,
  ]),
];

/** All that the shim and the checker must agree on. */
export const WIRE_FORMAT = [ALL_STRUCTS, ENUMS, COMMANDS, OBJECT_TYPES, PLACES, POINTER_PLACES];

/** The text of src/bridge/generated/layout.json, with a line for each struct. */
export function layoutJson(): string {
  const promoted = [...INTERCEPTIONS]
    .filter(([name, how]) => name !== how.promoted)
    .map(([name, how]) => [name, how.promoted]);
  const structs = Object.entries(LAYOUTS).map(
    ([name, layout]) => `"${name}": ${JSON.stringify(layout)}`,
  );
  return `{
"commands": ${JSON.stringify(COMMANDS, undefined, 1)},
"promoted": ${JSON.stringify(Object.fromEntries(promoted))},
"objectCalls": ${JSON.stringify(Object.fromEntries(OBJECT_INTERCEPTIONS.map(([name, { body }]) => [name, body])), undefined, 1)},
"watchedCalls": ${JSON.stringify(WATCHED)},
"structs": {
${structs.join(",\n")}
}
}
`;
}

/** The text of src/vulkan/generated/objects.json, with a line for each row. */
export function objectsJson(): string {
  const draws = [...NAMINGS.keys()].filter((name) => drawPointsOf(name) !== undefined);
  const tables = Object.entries({
    types: OBJECT_TYPES,
    places: PLACES,
    pointers: POINTER_PLACES,
    draws,
  }).map(
    ([name, rows]) => `"${name}": [\n${rows.map((row) => JSON.stringify(row)).join(",\n")}\n]`,
  );
  return `{\n${tables.join(",\n")}\n}\n`;
}
