// The declarations of all device commands, and of the types that they reach. See wire/vulkan-types.ts.
import { NEWER_STRUCTS } from "../wire/newer-structs";
import type { Signatures, StoredDeclaration } from "../wire/vulkan-types";
import {
  all,
  commands,
  enumerants,
  extending,
  first,
  nameOf,
  promotedOf,
  registry,
  resultOf,
  structureTypeOf,
  textOf,
  types,
  type Element,
} from "./xml";

const DEVICE_LEVEL = ["VkDevice", "VkQueue", "VkCommandBuffer"];
const objectTypes = enumerants("VkObjectType");
const constants = enumerants("API Constants");

const selectorValues = new Map(
  [...types.values()]
    .flatMap((type) =>
      all(type, "member").flatMap(({ attributes: { selector } }) =>
        all(type, "member").filter((member) => nameOf(member) === selector),
      ),
    )
    .flatMap((selector) => Object.entries(enumerants(typeOf(selector)))),
);
const valueNamed = (name: string): number | never[] => selectorValues.get(name) ?? [];

function typeOf(declaration: Element): string {
  const name = textOf(declaration, "type");
  return types.get(name)?.attributes.alias ?? name;
}

/** The C type that stands for it on 64-bit systems, or "handle" or "function". */
function scalarOf(name: string): string | undefined {
  const type = types.get(name);
  const category = type?.attributes.category;
  if (category === "handle") return "handle";
  if (category === "funcpointer") return "function";
  if (category === "enum") {
    const values = all(registry, "enums").find((block) => nameOf(block) === name);
    return values?.attributes.bitwidth === "64" ? "uint64_t" : "uint32_t";
  }
  // Flags and base types are typedefs of other types.
  if (type && first(type, "type"))
    return type.text.includes("*") ? "uint64_t" : scalarOf(typeOf(type));
  const renamed: Record<string, string | undefined> = {
    size_t: "uint64_t",
    int: "int32_t",
    char: "uint8_t",
    DWORD: "uint32_t",
    HANDLE: "uint64_t",
    LPCWSTR: "uint64_t",
  };
  return /^(u?int\d+_t|float|double)$/.test(name) ? name : renamed[name];
}

/** The C type that passes a parameter the same way, whatever the headers know. */
export function abiType(parameter: Element): string {
  if (/[*[]/.test(parameter.text)) return "const void *";
  const scalar = scalarOf(typeOf(parameter));
  if (scalar === undefined) throw new Error(`no rule for passing ${parameter.text} by value`);
  return scalar === "handle" ? "uint64_t" : scalar;
}

function declare(element: Element): StoredDeclaration {
  const code = element.children
    .filter(({ tag }) => tag !== "comment")
    .map(({ text }) => text)
    .join(" ");
  const stars = code.replace(/[^*]/g, "");
  const elements = [...code.matchAll(/\[\s*(\w+)\s*\]/g)].map(
    ([, size = ""]) => constants[size] ?? Number(size),
  );
  const form =
    (stars !== "" && code.startsWith("const") ? "const" : "") +
    stars +
    (elements.length > 0 ? `[${elements.reduce((product, size) => product * size)}]` : "") +
    (/:\d+/.exec(code)?.[0] ?? "");
  const { len, optional, noautovalidity, stride } = element.attributes;
  const name = textOf(element, "name");
  const notes = {
    form: form || undefined,
    length: len,
    stride,
    // Of a pointer, the first word is about the pointer and the second about what it leads to.
    isOptional: optional?.split(",")[stars === "" ? 0 : 1] === "true" || undefined,
    mayBeNull: (stars !== "" && name !== "pNext" && optional?.startsWith("true")) || undefined,
    isUnchecked: noautovalidity === "true" || undefined,
    selector: element.attributes.selector,
    selection: element.attributes.selection?.split(",").flatMap(valueNamed),
  };
  const declared = [name, typeOf(element)] as const;
  return Object.values(notes).some((note) => note !== undefined) ? [...declared, notes] : declared;
}

const deviceCommands = commands.filter((command) =>
  DEVICE_LEVEL.includes(textOf(first(promotedOf(command), "param"), "type")),
);

const reached = new Set([
  ...deviceCommands.flatMap((command) => all(command, "param").map(typeOf)),
  ...NEWER_STRUCTS,
]);
for (const name of reached) {
  for (const member of all(types.get(name), "member")) reached.add(typeOf(member));
  for (const extension of extending(name)) reached.add(nameOf(extension));
}

export const signatures: Signatures = {
  commands: deviceCommands
    .filter((command) => promotedOf(command) === command)
    .map((command) => ({
      name: nameOf(command),
      aliases: deviceCommands
        .filter((other) => other.attributes.alias === nameOf(command))
        .map(nameOf),
      result: resultOf(command),
      reportsDeviceLoss: command.attributes.errorcodes?.includes("DEVICE_LOST") ? true : undefined,
      parameters: all(command, "param").map(declare),
    })),
  structs: [...types]
    .filter(([name, type]) => reached.has(name) && first(type, "member"))
    .map(([name, type]) => ({
      name,
      sType: structureTypeOf(type),
      isUnion: type.attributes.category === "union" || undefined,
      extends: type.attributes.structextends?.split(",").filter((head) => reached.has(head)),
      members: all(type, "member").map(declare),
    })),
  scalars: Object.fromEntries(
    [...reached]
      .sort()
      .map((name) => [name, scalarOf(name)])
      .filter(([, scalar]) => scalar !== undefined),
  ) as Signatures["scalars"],
  objectTypes: Object.fromEntries(
    [...reached]
      .sort()
      .filter((name) => scalarOf(name) === "handle")
      .map((name) => [name, objectTypes[types.get(name)?.attributes.objtypeenum ?? ""]]),
  ),
};
