// The types of a device's objects, and where commands name them. The build works out the tables.
import tables from "./generated/objects.json";

export interface ObjectType {
  /** Its place in OBJECT_TYPES, by which the shim knows it. */
  readonly index: number;
  /** Such as "VkImageView". */
  readonly name: string;
  /** Such as "image view". */
  readonly kind: string;
  /** Two vendors may have a type of one kind. This is the index of the first. */
  readonly firstOfKind: number;
  /** Its `VkObjectType`. */
  readonly value: number;
}

const TYPES = tables.types as [name: string, value: number][];
const KINDS = TYPES.map(([name]) =>
  name
    .replace(/^Vk|[A-Z]{2,}$/g, "")
    .replace(/(?<=.)[A-Z]/g, " $&")
    .toLowerCase(),
);

/** All but queues, command pools, command buffers, fences and semaphores. */
export const OBJECT_TYPES: readonly ObjectType[] = TYPES.map(([name, value], index) => {
  const kind = KINDS[index] ?? "";
  return { index, name, kind, firstOfKind: KINDS.indexOf(kind), value };
});

export function objectTypeNamed(name: string): ObjectType {
  const type = OBJECT_TYPES.find((known) => known.name === name);
  if (!type) throw new Error(`${name} is no type of a device's objects`);
  return type;
}

/** Somewhere in a command's arguments: its path, with `[]` for each index, and its VUID. */
export type Place = readonly [path: string, id: string];

/** Where a handle must be valid, and where a pointer must. The first of each stands for nowhere. */
export const PLACES = tables.places as unknown as readonly Place[];
export const POINTER_PLACES = tables.pointers as unknown as readonly Place[];

/** The commands that run the bound shaders, by their promoted names. */
export const DRAW_COMMANDS: readonly string[] = tables.draws;
