import { closeSync, constants, fstatSync, ftruncateSync, openSync } from "node:fs";

/** libuv's flag for opening a file that nobody else has open. */
const EXCLUSIVELY = 0x10000000;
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
