// The Khronos registry that the command line names, as a tree of elements.
import { readFileSync } from "node:fs";
import { XMLParser } from "fast-xml-parser";

export interface Element {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
}

function toElement(node: Record<string, unknown>): Element {
  const tag = Object.keys(node).find((key) => key !== ":@") ?? "";
  if (tag === "#text") return { tag, attributes: {}, children: [], text: String(node[tag]) };
  const attributes = (node[":@"] ?? {}) as Element["attributes"];
  const children = (node[tag] as Record<string, unknown>[]).map(toElement).filter(isForVulkan);
  return { tag, attributes, children, text: children.map((child) => child.text).join(" ") };
}

/** The registry also describes Vulkan SC, and reserves names for disabled extensions. */
function isForVulkan({ attributes }: Element): boolean {
  return (attributes.api ?? attributes.supported ?? "vulkan").split(",").includes("vulkan");
}

export const all = (parent: Element | undefined, tag: string): Element[] =>
  parent?.children.filter((child) => child.tag === tag) ?? [];
export const first = (parent: Element | undefined, tag: string): Element | undefined =>
  all(parent, tag)[0];
export const textOf = (parent: Element | undefined, tag: string): string =>
  first(parent, tag)?.text ?? "";
export const nameOf = (element: Element): string =>
  element.attributes.name ?? textOf(first(element, "proto") ?? element, "name");

const xmlPath = process.argv[2];
if (xmlPath === undefined) throw new Error("usage: npm run generate:registry -- path/to/vk.xml");
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
});
export const registry = (parser.parse(readFileSync(xmlPath, "utf8")) as Record<string, unknown>[])
  .map(toElement)
  .find((element) => element.tag === "registry");

export const extensions = all(first(registry, "extensions"), "extension");
const requirements = [...all(registry, "feature"), ...extensions].flatMap((owner) =>
  all(owner, "require").flatMap((block) => block.children.map((item) => ({ owner, item }))),
);
export const required = new Set(requirements.map(({ item }) => item.attributes.name));
export const types = new Map(
  all(first(registry, "types"), "type").map((type) => [nameOf(type), type]),
);

function valueOf({ attributes }: Element, owner: Element): number {
  if (attributes.bitpos !== undefined) return 2 ** Number(attributes.bitpos);
  if (attributes.offset === undefined) return Number(attributes.value);
  const extension = Number(attributes.extnumber ?? owner.attributes.number);
  return 1_000_000_000 + (extension - 1) * 1000 + Number(attributes.offset);
}

export function enumerants(name: string): Record<string, number> {
  const core = all(registry, "enums")
    .filter((owner) => nameOf(owner) === name)
    .flatMap((owner) => all(owner, "enum").map((item) => ({ owner, item })));
  const added = requirements.filter(({ item }) => item.attributes.extends === name);
  return Object.fromEntries(
    [...core, ...added]
      .filter(({ item }) => item.attributes.alias === undefined)
      .map(({ owner, item }) => [nameOf(item), valueOf(item, owner)]),
  );
}

const structureTypes = enumerants("VkStructureType");
export const structureTypeOf = (struct: Element): number | undefined =>
  structureTypes[first(struct, "member")?.attributes.values ?? ""];
export const memberNames = (struct: Element | undefined): string[] =>
  all(struct, "member").map(nameOf);

export function extending(head: string): Element[] {
  return [...types.values()].filter(
    (type) =>
      type.attributes.structextends?.split(",").includes(head) === true &&
      structureTypeOf(type) !== undefined,
  );
}

export const commands = all(first(registry, "commands"), "command").filter((command) =>
  required.has(nameOf(command)),
);

/** The command itself, or for an alias the one that it stands for. */
export const promotedOf = (command: Element): Element =>
  commands.find((other) => nameOf(other) === command.attributes.alias) ?? command;

export const resultOf = (command: Element): string => textOf(first(command, "proto"), "type");
