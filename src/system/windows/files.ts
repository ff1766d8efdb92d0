// What Node lacks for files on Windows.
import { closeSync, constants, fstatSync, ftruncateSync, openSync } from "node:fs";
import { call, wideText } from "./api";

/** libuv's flag for opening a file that nobody else has open. */
const EXCLUSIVELY = 0x10000000;
const LONGEST_PATH = 32_768;
const { O_CREAT, O_WRONLY } = constants;

/** Throws if the file cannot be written. One that is open elsewhere keeps what it holds. */
export function emptyUnlessInUse(path: string): void {
  try {
    const opened = openSync(path, O_WRONLY | O_CREAT | EXCLUSIVELY);
    if (fstatSync(opened).isFile()) ftruncateSync(opened);
    closeSync(opened);
  } catch {
    closeSync(openSync(path, O_WRONLY | O_CREAT));
  }
}

/** In 8.3 names, where the drive keeps those. */
export function shortPath(path: string): string {
  const short = Buffer.alloc(2 * LONGEST_PATH);
  const shorten = "uint32_t GetShortPathNameW(str16, void *, uint32_t)";
  return call("kernel32", shorten, path, short, LONGEST_PATH) > 0 ? wideText(short) : path;
}
