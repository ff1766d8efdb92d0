// When two findings are the same one.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { primaryFrame } from "./frames";
import type { CallInfo, Finding } from "./schema";

export const SETTINGS_ID = "VALIDATION-SETTINGS";

// What compilers add to a function's name: clones, Rust's hashes, and the ordinals of lambdas.
const COMPILER_MARKS =
  / \[clone [^\]]*\]|\.(constprop|isra|part|cold|lto_priv|llvm)\b[.\d]*|::h[\da-f]{16}$|(?<=#|\$_)\d+/g;

/** Leaks all surface in one call, and differ in the call that created them. */
export function originOf<Related>(finding: {
  readonly rule: string;
  readonly related?: readonly Related[];
}): Related | undefined {
  return finding.rule === "object-outlives-device" ? finding.related?.[0] : undefined;
}

function callsOf(finding: Finding): CallInfo[] {
  const origin = originOf(finding);
  return origin ? [finding.call, origin.call] : [finding.call];
}

function lineOf({ command, stack }: CallInfo): unknown[] {
  const frame = primaryFrame(stack);
  return frame?.file === undefined
    ? [command, basename(frame?.module ?? ""), frame?.offset]
    : [command, frame.file, frame.line];
}

function functionOf({ command, stack }: CallInfo): unknown[] {
  const frame = primaryFrame(stack);
  const file = basename(frame?.file ?? frame?.module.replace(/(\.\d+)+$|-[\da-f]{16}$/, "") ?? "");
  return [command, frame?.function?.replace(COMPILER_MARKS, ""), file];
}

/** Within one build: the id and the line that made the call. */
export function siteOf(finding: Finding): string {
  const { rule, id, message } = finding;
  // Wrong settings all surface in one call, and differ only in their words.
  if (id === SETTINGS_ID) return JSON.stringify([id, message]);
  return JSON.stringify([rule, id, ...callsOf(finding).flatMap(lineOf)]);
}

/** Across builds and checkouts: the id, and the names of the calling function and its file. */
export function fingerprintOf(finding: Finding): string {
  const { id, message } = finding;
  const parts =
    id === SETTINGS_ID ? [message.replace(/^.*?:\d+: /, "")] : callsOf(finding).flatMap(functionOf);
  return createHash("sha256")
    .update(JSON.stringify([id, ...parts]))
    .digest("hex")
    .slice(0, 16);
}
