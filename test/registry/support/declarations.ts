// The registry's declarations, indexed once: these tests look them up a million times.
import {
  commandNamed,
  signatures,
  structNamed,
  type Command,
  type Declaration,
  type Struct,
} from "../../../scripts/wire/vulkan-types";

export { isPointer, type Declaration } from "../../../scripts/wire/vulkan-types";

/** By any of their names. */
const commands = new Map(
  signatures().commands.flatMap(({ name }) => {
    const command = commandNamed(name);
    return command.names.map((alias) => [alias, command] as const);
  }),
);

export function command(name: string): Command {
  const found = commands.get(name);
  if (!found) throw new Error(`${name} is no device command`);
  return found;
}

export const PROMOTED_NAMES = signatures().commands.map(({ name }) => name);

const stored = new Map(signatures().structs.map((struct) => [struct.name, struct]));
const laidOut = new Map<string, Struct>();

export function struct(name: string): Struct {
  if (!laidOut.has(name)) laidOut.set(name, structNamed(name));
  return laidOut.get(name)!;
}

/** False for what the registry leaves opaque, and for bit fields, which hold no handles. */
export const isStruct = (type: string): boolean =>
  stored.get(type)?.members.every(([, , notes]) => !notes?.form?.includes(":")) ?? false;

export const isUnion = (type: string): boolean => stored.get(type)?.isUnion === true;

/** Of a command or a structure. */
export const membersOf = (owner: string): readonly Declaration[] =>
  owner.startsWith("vk") ? command(owner).parameters : struct(owner).members;

const chains = new Map<string, string[]>();
for (const { name, extends: heads = [] } of signatures().structs)
  for (const head of heads) chains.set(head, [...(chains.get(head) ?? []), name]);

export const structsExtending = (head: string): string[] => chains.get(head) ?? [];

export const objectTypeOf = (type: string): number => signatures().objectTypes[type]!;
