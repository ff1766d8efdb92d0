// Vulkan's declarations, and where C puts each member. The installed headers may be years older than
// the registry, so generated code names no Vulkan structure, and reads members by offset.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../paths";

interface Notes {
  /** What surrounds the type, such as "const*", "[4]" or ":24". */
  readonly form?: string;
  /** For an array behind a pointer: the name of its count, or "null-terminated". */
  readonly length?: string;
  /** The name of what gives the distance between its elements. */
  readonly stride?: string;
  /** It may be 0; for a pointer, what it leads to may. */
  readonly isOptional?: true;
  /** The pointer itself may be. */
  readonly mayBeNull?: true;
  /** Whether it must be valid depends on something else, so the registry makes no rule of it. */
  readonly isUnchecked?: true;
  /** For a union: the member beside it whose value says which part counts. */
  readonly selector?: string;
  /** For a part of a union: the values that select it. */
  readonly selection?: readonly number[];
}

export type StoredDeclaration = readonly [name: string, type: string, notes?: Notes];

export interface Signatures {
  commands: {
    name: string;
    aliases: string[];
    result: string;
    /** `VK_ERROR_DEVICE_LOST` is among its error codes. */
    reportsDeviceLoss?: true;
    parameters: StoredDeclaration[];
  }[];
  structs: {
    name: string;
    sType?: number;
    isUnion?: true;
    /** The structures in whose `pNext` chain it may stand. */
    extends?: string[];
    members: StoredDeclaration[];
  }[];
  scalars: Record<string, string | undefined>;
  /** The `VkObjectType` of each type of handle. */
  objectTypes: Record<string, number | undefined>;
}

export interface Declaration extends Notes {
  readonly name: string;
  readonly type: string;
  readonly form: string;
  /** A C type, "handle" or "function". Undefined for a structure. */
  readonly scalar: string | undefined;
}

export interface Extent {
  readonly size: number;
  readonly alignment: number;
}

export interface Struct extends Extent {
  readonly sType: number | undefined;
  readonly isUnion: boolean;
  readonly members: readonly (Declaration & { readonly offset: number })[];
}

export interface Command {
  /** With its aliases. */
  readonly names: readonly string[];
  readonly result: string;
  readonly parameters: readonly Declaration[];
}

let loaded: Signatures | undefined;
export const signatures = (): Signatures =>
  (loaded ??= JSON.parse(
    readFileSync(join(ROOT, "src/vulkan/generated/signatures.json"), "utf8"),
  ) as Signatures);

function expand([name, type, notes]: StoredDeclaration): Declaration {
  return { name, type, form: "", ...notes, scalar: signatures().scalars[type] };
}

export const isPointer = ({ form }: Declaration): boolean => form.includes("*");
export const elementsOf = ({ form }: Declaration): number =>
  Number(/\[(\d+)\]/.exec(form)?.[1] ?? 1);
const alignUp = (offset: number, alignment: number): number =>
  Math.ceil(offset / alignment) * alignment;

/** Of one value of the type, whatever its form. */
export function extentOf({ type, scalar }: Declaration): Extent {
  if (scalar === undefined) return structNamed(type);
  const size = scalar === "float" ? 4 : Number(/\d+/.exec(scalar)?.[0] ?? 64) / 8;
  return { size, alignment: size };
}

let structs: Map<string, Signatures["structs"][number]> | undefined;
const storedStruct = (name: string): Signatures["structs"][number] | undefined =>
  (structs ??= new Map(signatures().structs.map((struct) => [struct.name, struct]))).get(name);

/** None unless the type is a structure. */
export const membersOf = (type: string): Declaration[] =>
  storedStruct(type)?.members.map(expand) ?? [];

/** The structures that may stand in its `pNext` chain, also as extensions of each other. */
export function extensionsOf(type: string): string[] {
  const found = new Set(storedStruct(type)?.sType === undefined ? [] : [type]);
  for (const head of found)
    for (const struct of signatures().structs)
      if (struct.extends?.includes(head)) found.add(struct.name);
  return [...found].slice(1);
}

export function structNamed(name: string): Struct {
  const stored = storedStruct(name);
  if (!stored) throw new Error(`no device command reaches a structure named ${name}`);
  let end = 0;
  let alignment = 1;
  const members = stored.members.map(expand).map((member) => {
    if (member.form.includes(":"))
      throw new Error(`${name} has bit fields, which cannot be copied`);
    const extent = isPointer(member) ? { size: 8, alignment: 8 } : extentOf(member);
    const offset = stored.isUnion ? 0 : alignUp(end, extent.alignment);
    end = Math.max(end, offset + extent.size * elementsOf(member));
    alignment = Math.max(alignment, extent.alignment);
    return { ...member, offset };
  });
  const { sType, isUnion = false } = stored;
  return { sType, isUnion, members, size: alignUp(end, alignment), alignment };
}

export function commandNamed(name: string): Command {
  const stored = signatures().commands.find(
    (command) => command.name === name || command.aliases.includes(name),
  );
  if (!stored) throw new Error(`${name} is no device command`);
  if (stored.name !== name) throw new Error(`${name} is an alias: list it as ${stored.name}`);
  return {
    names: [name, ...stored.aliases],
    result: stored.result,
    parameters: stored.parameters.map(expand),
  };
}
