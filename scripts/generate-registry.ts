// Turns the Khronos registry into src/vulkan/generated/registry.json.
// Usage: npm run generate:registry -- path/to/vk.xml
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { ROOT } from "./paths";

const NAMED_ENUMS = [
  "VkCommandBufferLevel",
  "VkCommandBufferResetFlagBits",
  "VkCommandBufferUsageFlagBits",
  "VkCommandPoolCreateFlagBits",
  "VkCommandPoolResetFlagBits",
  "VkExternalSemaphoreHandleTypeFlagBits",
  "VkPhysicalDeviceDataGraphProcessingEngineTypeARM",
  "VkQueryControlFlagBits",
  "VkQueryPipelineStatisticFlagBits",
  "VkQueueFlagBits",
  "VkStructureType",
];
const CHAIN_HEADS = [
  "VkCommandBufferAllocateInfo",
  "VkCommandBufferBeginInfo",
  "VkCommandBufferInheritanceInfo",
  "VkCommandPoolCreateInfo",
];

interface Element {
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

const all = (parent: Element | undefined, tag: string): Element[] =>
  parent?.children.filter((child) => child.tag === tag) ?? [];
const first = (parent: Element | undefined, tag: string): Element | undefined =>
  all(parent, tag)[0];
const textOf = (parent: Element | undefined, tag: string): string => first(parent, tag)?.text ?? "";
const nameOf = (element: Element): string =>
  element.attributes.name ?? textOf(first(element, "proto") ?? element, "name");

const xmlPath = process.argv[2];
if (xmlPath === undefined) throw new Error("usage: npm run generate:registry -- path/to/vk.xml");
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
});
const registry = (parser.parse(readFileSync(xmlPath, "utf8")) as Record<string, unknown>[])
  .map(toElement)
  .find((element) => element.tag === "registry");

const extensions = all(first(registry, "extensions"), "extension");
const requirements = [...all(registry, "feature"), ...extensions].flatMap((owner) =>
  all(owner, "require").flatMap((block) => block.children.map((item) => ({ owner, item }))),
);
const required = new Set(requirements.map(({ item }) => item.attributes.name));
const types = new Map(all(first(registry, "types"), "type").map((type) => [nameOf(type), type]));

function valueOf({ attributes }: Element, owner: Element): number {
  if (attributes.bitpos !== undefined) return 2 ** Number(attributes.bitpos);
  if (attributes.offset === undefined) return Number(attributes.value);
  const extension = Number(attributes.extnumber ?? owner.attributes.number);
  return 1_000_000_000 + (extension - 1) * 1000 + Number(attributes.offset);
}

function enumerants(name: string): Record<string, number> {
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
const structureTypeOf = (struct: Element): number | undefined =>
  structureTypes[first(struct, "member")?.attributes.values ?? ""];
const memberNames = (struct: Element | undefined): string[] => all(struct, "member").map(nameOf);

function extending(head: string): Element[] {
  return [...types.values()].filter(
    (type) =>
      type.attributes.structextends?.split(",").includes(head) === true &&
      structureTypeOf(type) !== undefined,
  );
}

/** The C type that passes a parameter the same way on 64-bit systems, whatever the headers know. */
function abiType(parameter: Element): string {
  if (/[*[]/.test(parameter.text)) return "const void *";
  let name = textOf(parameter, "type");
  name = types.get(name)?.attributes.alias ?? name;
  const type = types.get(name);
  if (type?.attributes.category === "handle") return "uint64_t";
  if (type?.attributes.category === "enum") {
    const values = all(registry, "enums").find((block) => nameOf(block) === name);
    return values?.attributes.bitwidth === "64" ? "uint64_t" : "uint32_t";
  }
  // Flags and base types are typedefs of other types.
  if (first(type, "type") !== undefined && type !== undefined) return abiType(type);
  if (/^(u?int\d+_t|float)$/.test(name)) return name;
  throw new Error(`no rule for passing a ${name} by value`);
}

function recordedCommands(): unknown[] {
  const commands = all(first(registry, "commands"), "command").filter(
    (command) => nameOf(command).startsWith("vkCmd") && required.has(nameOf(command)),
  );
  const queueBits = enumerants("VkQueueFlagBits");
  return commands.map((command) => {
    const promoted =
      commands.find((other) => nameOf(other) === command.attributes.alias) ?? command;
    const queues = (promoted.attributes.queues ?? "").split(",");
    return {
      name: nameOf(command),
      promoted: nameOf(promoted),
      queues: queues.reduce((mask, queue) => mask | (queueBits[queue] ?? 0), 0),
      primaryOnly: promoted.attributes.cmdbufferlevel === "primary",
      returnsResult: textOf(first(promoted, "proto"), "type") === "VkResult",
      parameters: all(promoted, "param").slice(1).map(abiType),
    };
  });
}

function featureStructs(): unknown[] {
  return extending("VkPhysicalDeviceFeatures2")
    .filter((struct) =>
      all(struct, "member")
        .slice(2)
        .every((member) => textOf(member, "type") === "VkBool32"),
    )
    .map((struct) => ({ type: structureTypeOf(struct), features: memberNames(struct).slice(2) }));
}

const tables = {
  version: `1.4.${types.get("VK_HEADER_VERSION")?.text.split(" ").at(-1) ?? ""}`,
  commands: recordedCommands(),
  coreFeatures: memberNames(types.get("VkPhysicalDeviceFeatures")),
  featureStructs: featureStructs(),
  extensions: extensions.map(nameOf),
  chains: Object.fromEntries(
    CHAIN_HEADS.map((head) => [
      head,
      extending(head).map((struct) => ({
        type: structureTypeOf(struct),
        repeatable: struct.attributes.allowduplicate === "true",
      })),
    ]),
  ),
  enums: Object.fromEntries(NAMED_ENUMS.map((name) => [name, enumerants(name)])),
};

/** One table row a line, so that a new registry gives a readable diff. */
function format(value: unknown): string {
  if (Array.isArray(value)) return `[\n${value.map((row) => JSON.stringify(row)).join(",\n")}\n]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `"${key}": ${format(member)}`);
  return `{\n${members.join(",\n")}\n}`;
}

writeFileSync(join(ROOT, "src/vulkan/generated/registry.json"), `${format(tables)}\n`);
