// When two findings are the same one.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { primaryFrame } from "./frames";
import type { Finding } from "./schema";

export const SETTINGS_ID = "VALIDATION-SETTINGS";

// What compilers add to a function's name: clones, Rust's hashes, and the ordinals of lambdas.
const COMPILER_MARKS =
  / \[clone [^\]]*\]|\.(constprop|isra|part|cold|lto_priv|llvm)\b[.\d]*|::h[\da-f]{16}$|(?<=#|\$_)\d+/g;

/** Within one build: the id and the line that made the call. */
export function siteOf(finding: Finding): string {
  const { rule, id, message, call } = finding;
  // Wrong settings all surface in one call, and differ only in their words.
  if (id === SETTINGS_ID) return JSON.stringify([id, message]);
  const frame = primaryFrame(call.stack);
  const place =
    frame?.file === undefined
      ? [basename(frame?.module ?? ""), frame?.offset]
      : [frame.file, frame.line];
  return JSON.stringify([rule, id, call.command, ...place]);
}

/** Across builds and checkouts: the id, and the names of the calling function and its file. */
export function fingerprintOf({ id, message, call }: Finding): string {
  const frame = primaryFrame(call.stack);
  const file = basename(frame?.file ?? frame?.module.replace(/(\.\d+)+$|-[\da-f]{16}$/, "") ?? "");
  const parts =
    id === SETTINGS_ID
      ? [message.replace(/^.*?:\d+: /, "")]
      : [call.command, frame?.function?.replace(COMPILER_MARKS, ""), file];
  return createHash("sha256")
    .update(JSON.stringify([id, ...parts]))
    .digest("hex")
    .slice(0, 16);
}
