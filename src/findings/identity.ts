// When two findings are the same one.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { lacksOwnFrames, leadingFrames, ownFrames, primaryFrame } from "./frames";
import { plainName } from "./function-names";
import type { CallInfo, Finding, Frame } from "./schema";

export const SETTINGS_ID = "VALIDATION-SETTINGS";
export const UNKNOWN_FUNCTION = "??";
/** As the last of a list of callers, it stands for any others. */
export const ANY_CALLERS = "...";

const MOST_CALLERS = 12;
const LEAK_RULES = ["object-outlives-device", "pool-outlives-device"];
const RACE_RULES = ["pool-shared-by-threads", "queue-shared-by-threads"];
const MADE_BY_COMPILER = /^(__cxx_global|__static_init|_GLOBAL__)|(^|::)(_FUN|__invoke)$/;
// What the first recipe took off a name: clones, Rust's hashes, and the ordinals of lambdas.
const COMPILER_MARKS =
  / \[clone [^\][]*\]|\.(constprop|isra|part|cold|lto_priv|llvm)\b[.\d]*|::h[\da-f]{16}$|(?<=#|\$_)\d+/g;

/** What is left of a finding in another build, in another checkout, and after lines have moved. */
export interface Identity {
  readonly id: string;
  /** The Vulkan command. Another layer's versions differ in whether they name it. */
  readonly call?: string | undefined;
  /** Each as `function (file)`, innermost first. */
  readonly from: readonly string[];
  /** The type of an object that is leaked or raced for, and the callers of its creation. */
  readonly object?: string | undefined;
  readonly created?: readonly string[] | undefined;
  /** Wrong settings all surface in one call, and differ only in their words. */
  readonly message?: string | undefined;
}

interface WithRelated<Related> {
  readonly rule: string;
  readonly related?: readonly Related[];
}

/** Leaks all surface in one call, and differ in the call that created them. */
export function originOf<Related>({ rule, related }: WithRelated<Related>): Related | undefined {
  return LEAK_RULES.includes(rule) ? related?.[0] : undefined;
}

/** Of the object that is leaked or raced for. A race's first related call is the other thread's. */
export function creationOf<Related>(finding: WithRelated<Related>): Related | undefined {
  return RACE_RULES.includes(finding.rule) ? finding.related?.[1] : originOf(finding);
}

/** Whether only the number of its occurrences can show a new mistake. That of a race is luck. */
export function isCounted(finding: Finding): boolean {
  if (finding.id === SETTINGS_ID || RACE_RULES.includes(finding.rule)) return false;
  return lacksOwnFrames((originOf(finding) ?? finding).call.stack);
}

const hasCallers = ({ stack, isInferred, isUnwound = false }: CallInfo): boolean =>
  isUnwound || (!isInferred && stack.some(({ offset }) => offset !== stack[0]?.offset));

/** Of an earlier call without a stack, how many callers are known depends on what was inlined. */
const creationFrames = (call: CallInfo): Frame[] =>
  hasCallers(call) ? call.stack : [primaryFrame(call.stack) ?? []].flat();

function placeOf(frame: Frame | undefined): string {
  return frame?.file === undefined
    ? `${basename(frame?.module ?? "")} ${frame?.offset ?? ""}`
    : `${frame.file} ${frame.line ?? 0}`;
}

const fileOf = (frame: Frame | undefined): string =>
  basename(frame?.file ?? frame?.module.replace(/(\.\d+){1,8}$|-[\da-f]{16}$/, "") ?? "");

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
  const origin = creationOf(finding)?.call;
  const made = origin && [origin.command, places(creationFrames(origin))];
  return JSON.stringify([rule, id, call.command, places(call.stack), made]);
}

/** Within one build: the id, and the line that made the call. */
export const lineOf = (finding: Finding): string =>
  keyOf(finding, (stack) => placeOf(primaryFrame(stack)));

/** Within one build: the id, the line that made the call, and those of its callers. */
export const siteOf = (finding: Finding): string => keyOf(finding, placesOf);

function objectOf({ objects }: Finding, creation: CallInfo | undefined): Partial<Identity> {
  const created = creation && callersOf(creationFrames(creation));
  if (creation && !hasCallers(creation)) created?.push(ANY_CALLERS);
  return { object: objects[0]?.type, created };
}

export function identityOf(finding: Finding): Identity {
  const { id, rule, call, message, layer } = finding;
  if (id === SETTINGS_ID) return { id, from: [], message: message.replace(/^.*?:\d+: /, "") };
  const origin = creationOf(finding)?.call;
  // Which calls meet is luck.
  if (RACE_RULES.includes(rule)) return { id, from: [ANY_CALLERS], ...objectOf(finding, origin) };
  return {
    id,
    call: layer === undefined ? call.command : undefined,
    from: callersOf(call.stack),
    ...(origin && objectOf(finding, origin)),
  };
}

export const identityKey = ({ id, call, from, object, created, message }: Identity): string =>
  JSON.stringify([id, call, from, object, created, message]);

const digest = (text: string): string =>
  createHash("sha256").update(text).digest("hex").slice(0, 16);

export const fingerprintOf = (finding: Finding): string => digest(identityKey(identityOf(finding)));

/** The recipe of format 1, without callers. Code scanning knows its older alerts by this. */
export function firstFingerprintOf(finding: Finding): string {
  const frame = primaryFrame(finding.call.stack);
  const place = [finding.call.command, frame?.function?.replace(COMPILER_MARKS, ""), fileOf(frame)];
  const { id, message } = identityOf(finding);
  return digest(JSON.stringify([id, ...(message === undefined ? place : [message])]));
}
