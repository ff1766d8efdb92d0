// entry_points.c: the function that the loader calls for each device command, and the table of them.
import { OPT_IN_CALLS, type Interception } from "../../src/bridge/intercepted";
import { COMMAND_CLASSES, classBit } from "../../src/vulkan/command-classes";
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import type { Captures } from "./captures";
import { CALL_COPIES, wireName } from "./copies";
import { COMMANDS, INTERCEPTIONS, NAMINGS } from "./format";
import { constantName } from "./header";
import { argumentsOf } from "./opt-in";
import { Scope } from "./scope";
import { commandNamed, type Command, type Declaration } from "./vulkan-types";

const SUBJECTS: Record<string, string | undefined> = {
  VkDevice: "SUBJECT_DEVICE",
  VkQueue: "SUBJECT_QUEUE",
  VkCommandBuffer: "SUBJECT_BUFFER",
};

const recorded = (name: string): (typeof RECORDED_COMMANDS)[number] | undefined =>
  RECORDED_COMMANDS.find((command) => command.name === name);

/** The C type that passes a parameter the same way on 64-bit systems, whatever the headers know. */
function abiType({ name, form, scalar }: Declaration): string {
  if (form !== "") return "void *";
  if (scalar === undefined) throw new Error(`no rule for passing ${name} by value`);
  return scalar === "handle" || scalar === "function" ? "uint64_t" : scalar;
}

/** The function's first line, how it calls `next`, and its parameters as declared and as passed on. */
function signatureOf(
  name: string,
  { parameters, result }: Command,
  next: string,
): [opening: string, down: string, declared: string, passed: string] {
  if (!["void", "VkResult", "VkDeviceAddress"].includes(result))
    throw new Error(`no rule for returning a ${result}`);
  const declared = parameters
    .map((parameter, index) => `${abiType(parameter)} p${index}`)
    .join(", ");
  const passed = parameters.map((_, index) => `p${index}`).join(", ");
  return [
    `static ${result} enter_${name}(${declared}) {`,
    `((${result} (*)(${declared}))${next})(${passed})`,
    declared,
    passed,
  ];
}

const indent = (lines: string[]): string[] => lines.map((line) => `    ${line}`);
const when = (condition: string, lines: string[]): string[] =>
  lines.length > 0 ? [`if (${condition}) {`, ...indent(lines), "}"] : [];

/** Declares `names` and fills it in, if the command has any. */
function naming(promoted: string): string[] {
  const lines = NAMINGS.get(promoted) ?? [];
  return lines.length > 0
    ? ["Names all_names, *names = &all_names;", "names_init(names);", ...lines]
    : [];
}

const hasOptedIn = (name: string): string =>
  `__builtin_expect(LOAD(opt_ins[COMMAND_${name}]) & OPT_IN_FLAG_ARGUMENTS, 0)`;

function countedEntry(name: string, promoted: string, command: Command): string[] {
  const [opening, down, declared, passed] = signatureOf(name, command, "recording.next");
  const returns = command.result !== "void";
  const names = naming(promoted);
  const last = `CALLER, ${names.length > 0 ? "names" : "NULL"}`;
  const body = [
    "WATCH_UNWINDING;",
    ...names,
    `Recording recording = ${hasOptedIn(name)} ? ask_${name}(${passed}, ${last})`,
    `    : recording_enter(COMMAND_${name}, p0, ${last});`,
    returns
      ? `VkResult result = recording.next ? ${down} : VK_ERROR_VALIDATION_FAILED_EXT;`
      : `if (recording.next) ${down};`,
    "pool_release(recording.guarded);",
    ...(returns ? ["return result;"] : []),
  ];
  return [
    // A function of its own, so that the list of arguments takes no room in the usual frame.
    `static __attribute__((noinline, cold)) Recording ask_${name}(${declared}, uintptr_t caller, Names *names) {`,
    `    ${command.parameters.map((_, index) => `(void)p${index};`).join(" ")}`,
    `    return recording_enter_slowly(COMMAND_${name}, p0, caller, names, ${argumentsOf(promoted) ?? "NULL"});`,
    "}",
    opening,
    ...indent(body),
    "}",
  ];
}

function loggedEntry(
  name: string,
  promoted: string,
  command: Command,
  { timing, body: struct, capture, captureFirst }: Interception & Captures,
): string[] {
  const [opening, down] = signatureOf(name, command, "call.next");
  const result = { VkResult: "call.result", VkDeviceAddress: "value" }[command.result];
  const { inputs = [], outputs = [], refusals = [] } = CALL_COPIES.get(promoted) ?? {};
  const captured = capture === undefined ? [] : new Scope(promoted).expand(capture).split("\n");
  const names = naming(promoted);
  const listed = argumentsOf(promoted);
  const body = [
    "WATCH_UNWINDING;",
    `${wireName(struct ?? promoted)} arguments = {0}, *to = &arguments;`,
    "Call call;",
    `call_start(&call, COMMAND_${name}, p0, CALLER, to, sizeof *to);`,
    "__attribute__((unused)) Copier *copier = &call.copier;",
    ...(listed ? [`call.arguments = ${hasOptedIn(name)} ? ${listed} : NULL;`] : []),
    ...inputs,
    ...(captureFirst === undefined ? [] : [new Scope(promoted).expand(captureFirst)]),
    ...when("call.device", timing === "After" || timing === "Making" ? [] : captured),
    ...(names.length > 0 ? [...names, "call.names = names;"] : []),
    ...(result === "value" ? ["uint64_t value = 0;"] : []),
    `if (call_before(&call)) ${result === undefined ? "" : `${result} = `}${down};`,
    ...(names.length > 0 ? ["names_finish(names);"] : []),
    ...when("call.next", timing === "Making" ? captured : []),
    ...when("call_has_succeeded(&call)", [...outputs, ...(timing === "After" ? captured : [])]),
    ...when("call.is_refused", refusals),
    "call_after(&call);",
    ...(result === undefined ? [] : [`return ${result};`]),
  ];
  return [opening, ...indent(body), "}"];
}

const promotedOf = (name: string): string | undefined =>
  INTERCEPTIONS.get(name)?.promoted ?? recorded(name)?.promoted;

function entry(name: string): string[] {
  const promoted = promotedOf(name);
  if (promoted === undefined) return [];
  const command = commandNamed(promoted);
  const how = INTERCEPTIONS.get(name);
  return how ? loggedEntry(name, promoted, command, how) : countedEntry(name, promoted, command);
}

const hooksOf = (how: Interception | undefined): [role: string, name: string][] =>
  Object.entries(how?.hooks ?? {});

/** hooks.h: a declaration of each function that a row names. */
export function hooksHeader(): string[] {
  const declare = ([role, hook]: [string, string]): string =>
    `__typeof__(*((Hooks *)0)->${role}) ${hook};`;
  return [
    "#pragma once",
    '#include "intercept/call.h"',
    ...new Set([...INTERCEPTIONS.values()].flatMap(hooksOf).map(declare)),
  ];
}

function row(name: string): string {
  const promoted = promotedOf(name);
  if (promoted === undefined) return `    {.name = "${name}", .has_line = true},`;
  const how = INTERCEPTIONS.get(name);
  const command = recorded(name);
  const members = {
    name: `"${name}"`,
    entry: `(PFN_vkVoidFunction)enter_${name}`,
    hooks: `{${
      hooksOf(how)
        .map(([role, hook]) => `.${role} = ${hook}`)
        .join(", ") || "0"
    }}`,
    timing: constantName("Timing", how?.timing ?? "Counted"),
    subject: SUBJECTS[commandNamed(promoted).parameters[0]?.type ?? ""],
    class_bit: command ? `${classBit(command).toString()}U` : 0,
    is_action: command?.isAction ?? false,
    can_leak: /^vk(Create|Register|AllocateMemory)/.test(name),
    has_line: how !== undefined && (!how.withoutLine || OPT_IN_CALLS.includes(promoted)),
    is_behind_loader: how?.behindLoader ?? false,
    is_unstoppable: how?.unstoppable ?? false,
  };
  return `    {${Object.entries(members)
    .map(([member, value]) => `.${member} = ${String(value)}`)
    .join(", ")}},`;
}

export function entryPoints(): string[] {
  if (COMMAND_CLASSES.length > 64) throw new Error("the command mask has no bit left for a class");
  return [
    '#include "intercept/recording.h"',
    '#include "intercept/skeleton.h"',
    '#include "hooks.h"',
    '#include "hooks/capture.h"',
    '#include "shapes.h"',
    ...COMMANDS.flatMap(entry),
    "const CommandInfo commands[COMMAND_COUNT] = {",
    ...COMMANDS.map(row),
    "};",
    "const Command commands_by_name[COMMAND_COUNT] = {",
    ...COMMANDS.map((name) => `    COMMAND_${name},`).sort(),
    "};",
  ];
}
