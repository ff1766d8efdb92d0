// Calls into Windows, through koffi.
import type * as Koffi from "koffi";

/** Handles are declared as `intptr_t`, and so are plain numbers. */
type SystemFunction = (...args: unknown[]) => number;

const functions = new Map<string, SystemFunction>();

/** Loaded on first use, which on Linux never comes. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const koffi = (): typeof Koffi => require("koffi") as typeof Koffi;

/** `library` is one of the system's own, so no other folder is searched for it. */
export function call(library: string, prototype: string, ...args: unknown[]): number {
  let bound = functions.get(prototype);
  if (!bound) {
    const path = `${process.env.SystemRoot ?? "C:\\Windows"}\\System32\\${library}.dll`;
    bound = koffi().load(path).func(prototype) as SystemFunction;
    functions.set(prototype, bound);
  }
  return bound(...args);
}

/** The text that a call has written into `buffer`. */
export const wideText = (buffer: Buffer): string =>
  buffer.toString("utf16le").split("\0", 1)[0] ?? "";
