// How a checker that gives up tells its shim why. This runs under very old versions of Node too.
import { writeFileSync, writeSync } from "fs";

const SHARED_MEMORY_DESCRIPTOR = 3;
/** Leaves the last byte of `Shared.failure` zero. */
const FAILURE_BYTES = 1023;
/** Set by the shim on Windows. Read now, since users' rules get the program's variables instead. */
const FILE = process.env.VKPOOL_LAST_WORDS;

export function leaveLastWords(text: Buffer): void {
  const kept = text.subarray(0, FAILURE_BYTES);
  if (process.platform !== "win32") writeSync(SHARED_MEMORY_DESCRIPTOR, kept, 0, kept.length, 0);
  else if (FILE) writeFileSync(FILE, kept);
}
