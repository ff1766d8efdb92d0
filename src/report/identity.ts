// When two findings are the same one.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { leadingFrames, ownFrames, primaryFrame } from "./frames";
import { plainName } from "./function-names";
import type { CallInfo, Finding, Frame } from "./schema";

export const SETTINGS_ID = "VALIDATION-SETTINGS";
export const UNKNOWN_FUNCTION = "??";

const MOST_CALLERS = 12;
const MADE_BY_COMPILER = /^(__cxx_global|__static_init|_GLOBAL__)|(^|::)(_FUN|__invoke)$/;
// What the first recipe took off a name: clones, Rust's hashes, and the ordinals of lambdas.
const COMPILER_MARKS =
  / \[clone [^\]]*\]|\.(constprop|isra|part|cold|lto_priv|llvm)\b[.\d]*|::h[\da-f]{16}$|(?<=#|\$_)\d+/g;

/** What is left of a finding in another build, in another checkout, and after lines have moved. */
export interface Identity {
  readonly id: string;
  /** The Vulkan command. Another layer's versions differ in whether they name it. */
  readonly call?: string | undefined;
  /** Each as `function (file)`, innermost first. */
  readonly from: readonly string[];
  /** The same for the call that made a leaked object. */
  readonly created?: readonly string[] | undefined;
  /** Wrong settings all surface in one call, and differ only in their words. */
  readonly message?: string | undefined;
}

/** Leaks all surface in one call, and differ in the call that created them. */
export function originOf<Related>(finding: {
  readonly rule: string;
  readonly related?: readonly Related[];
}): Related | undefined {
  return finding.rule === "object-outlives-device" ? finding.related?.[0] : undefined;
}

/** Of an earlier call without a stack, how many callers are known depends on what was inlined. */
function originFrames(finding: Finding): Frame[] | undefined {
  const stack = originOf(finding)?.call.stack;
  if (!stack) return undefined;
  const hasCallers = stack.some(({ offset }) => offset !== stack[0]?.offset);
  return hasCallers ? stack : [primaryFrame(stack) ?? []].flat();
}

function placeOf(frame: Frame | undefined): string {
  return frame?.file === undefined
    ? `${basename(frame?.module ?? "")} ${frame?.offset ?? ""}`
    : `${frame.file} ${frame.line ?? 0}`;
}

const fileOf = (frame: Frame | undefined): string =>
  basename(frame?.file ?? frame?.module.replace(/(\.\d+)+$|-[\da-f]{16}$/, "") ?? "");

/** Each is listed once, so that the depth of a recursion does not matter. */
const placesOf = (stack: readonly Frame[]): string[] => [
  ...new Set(leadingFrames(stack).map(placeOf)),
];

function callersOf(stack: readonly Frame[]): string[] {
  const callers = ownFrames(stack).flatMap((frame) => {
    const name = plainName(frame.function ?? "") || UNKNOWN_FUNCTION;
    return MADE_BY_COMPILER.test(name) ? [] : `${name} (${fileOf(frame)})`;
  });
  return [...new Set(callers)].slice(0, MOST_CALLERS);
}

function keyOf(finding: Finding, places: (stack: readonly Frame[]) => unknown): string {
  const { rule, id, message, call } = finding;
  if (id === SETTINGS_ID) return JSON.stringify([id, message]);
  const origin = originFrames(finding);
  return JSON.stringify([rule, id, call.command, places(call.stack), origin && places(origin)]);
}

/** Within one build: the id, and the line that made the call. */
export const lineOf = (finding: Finding): string =>
  keyOf(finding, (stack) => placeOf(primaryFrame(stack)));

/** Within one build: the id, the line that made the call, and those of its callers. */
export const siteOf = (finding: Finding): string => keyOf(finding, placesOf);

export function identityOf(finding: Finding): Identity {
  const { id, call, message, layer } = finding;
  if (id === SETTINGS_ID) return { id, from: [], message: message.replace(/^.*?:\d+: /, "") };
  const origin = originFrames(finding);
  return {
    id,
    call: layer === undefined ? call.command : undefined,
    from: callersOf(call.stack),
    created: origin && callersOf(origin),
  };
}

export const identityKey = ({ id, call, from, created, message }: Identity): string =>
  JSON.stringify([id, call, from, created, message]);

const digest = (text: string): string =>
  createHash("sha256").update(text).digest("hex").slice(0, 16);

export const fingerprintOf = (finding: Finding): string => digest(identityKey(identityOf(finding)));

/** The recipe of format 1, without callers. Code scanning knows its older alerts by this. */
export function firstFingerprintOf(finding: Finding): string {
  const functionOf = ({ command, stack }: CallInfo): unknown[] => {
    const frame = primaryFrame(stack);
    return [command, frame?.function?.replace(COMPILER_MARKS, ""), fileOf(frame)];
  };
  const calls = [finding.call, originOf(finding)?.call ?? []].flat();
  const { id, message } = identityOf(finding);
  return digest(
    JSON.stringify([id, ...(message === undefined ? calls.flatMap(functionOf) : [message])]),
  );
}
