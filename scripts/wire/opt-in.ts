// What the handler of a `vkCmd*` command or of a call in OPT_IN_CALLS gets: the C that lists the
// arguments, the table by which the checker reads them, and their types.
import { INTERCEPTED, OPT_IN_CALLS, type Interception } from "../../src/bridge/intercepted";
import type { Parameter } from "../../src/vulkan/parameters";
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { Scope } from "./scope";
import { commandNamed, elementsOf, extentOf, isPointer, type Declaration } from "./vulkan-types";

const ROWS: Partial<Record<string, Interception>> = INTERCEPTED;
const isJudged = (name: string): boolean => /Judged|Creating/.test(ROWS[name]?.timing ?? "");

for (const name of OPT_IN_CALLS.filter(isJudged))
  throw new Error(`rules see ${name} already: take it out of OPT_IN_CALLS`);

/** By their promoted names. */
const CALLS = [
  ...new Set(RECORDED_COMMANDS.map(({ promoted }) => promoted).filter((name) => !isJudged(name))),
  ...OPT_IN_CALLS,
];

/** Any other handle is a DeviceObject. */
const VIEWS: Record<string, string | undefined> = {
  VkQueue: "Queue",
  VkFence: "Fence",
  VkSemaphore: "Semaphore",
  VkCommandPool: "Pool",
  VkCommandBuffer: "CommandBuffer",
};

const isHandle = ({ scalar }: Declaration): boolean => scalar === "handle";

/** A command's handles are its `objects` already, and every call has its `device`. */
function declarationsOf(name: string): Declaration[] {
  return commandNamed(name).parameters.filter((each) =>
    isHandle(each)
      ? !name.startsWith("vkCmd") && each.type !== "VkDevice" && /^(const\*)?$/.test(each.form)
      : each.scalar !== undefined && !isPointer(each),
  );
}

function parameterOf(declaration: Declaration): Parameter {
  const { name, type, form, scalar = "" } = declaration;
  const isArray = form !== "";
  if (!isHandle(declaration)) {
    const plain = { name, type: type === "VkBool32" ? type : scalar };
    return isArray ? { ...plain, length: elementsOf(declaration) } : plain;
  }
  // pFences becomes fences. Every call has an `event`, which is its handler's name.
  const member = name.replace(/^p([A-Z])/, (_, first: string) => first.toLowerCase());
  return { name: member === "event" ? "eventObject" : member, type, isHandle: true, isArray };
}

/** An `Argument[]` (layer/intercept/call.h), or undefined unless rules can opt in to the call. */
export function argumentsOf(name: string): string | undefined {
  if (!CALLS.includes(name)) return undefined;
  const scope = new Scope(name);
  const items = declarationsOf(name).map((each) => {
    const value = scope.valueOf(each.name);
    const count = isPointer(each) ? scope.lengthOf(each) : elementsOf(each);
    const address = each.form === "" ? `(__typeof__(${value})[]){${value}}` : value;
    return `{${address}, ${count}, ${extentOf(each).size}}`;
  });
  return `(const Argument[]){${[...items, "{0}"].join(", ")}}`;
}

/** The text of src/vulkan/generated/parameters.json, with a line for each call. */
export function parametersJson(): string {
  const rows = CALLS.map(
    (name) => `"${name}": ${JSON.stringify(declarationsOf(name).map(parameterOf))}`,
  );
  return `{\n${rows.join(",\n")}\n}\n`;
}

function memberOf({ name, type, length, isHandle, isArray }: Parameter): string {
  const plain = type === "VkBool32" ? "boolean" : type.includes("64") ? "bigint" : "number";
  const one = isHandle ? `views.${VIEWS[type] ?? "DeviceObject"} | undefined` : plain;
  const whole = isArray ? `readonly (${one})[]` : length ? `readonly ${one}[]` : one;
  return `readonly ${name}: ${whole}`;
}

/** The text of src/model/api/generated/opt-in.ts. */
export function optInTypes(): string {
  const members = CALLS.map((name) => {
    const parameters = declarationsOf(name).map(parameterOf);
    const plain = parameters.filter((each) => !each.isHandle).map(memberOf);
    const handles = parameters.filter((each) => each.isHandle).map(memberOf);
    return `  ${name}: { ${[`readonly args: { ${plain.join("; ")} }`, ...handles].join("; ")} };`;
  });
  const aliases = CALLS.flatMap((name) =>
    commandNamed(name)
      .names.slice(1)
      .map((alias) => `  ${alias}: "${name}";`),
  );
  return `// Generated from the registry by the build. Do not edit.
import type * as views from "../views";

export interface GeneratedParameters {
${members.join("\n")}
}

export interface Aliases {
${aliases.join("\n")}
}
`;
}

/** The text of src/vulkan/generated/aliases.json. */
export function aliasesJson(): string {
  const rows = CALLS.flatMap((name) =>
    commandNamed(name)
      .names.slice(1)
      .map((alias) => [alias, name]),
  );
  return `${JSON.stringify(Object.fromEntries(rows), undefined, 1)}\n`;
}
