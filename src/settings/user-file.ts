// Reading a file that the user names, which may be anything: huge, endless, or a pipe that nobody fills.
import { closeSync, constants, openSync, readSync, statSync, type Stats } from "node:fs";
import { decodeText } from "./decode-text";
import type { ProgramPath } from "./program-paths";

export const LARGEST_FILE_MIB = 4;
/** Less than the default of `checker_timeout_ms`, which would end validation. */
export const PIPE_SECONDS = 8;

const LARGEST_FILE = LARGEST_FILE_MIB << 20;
const TOO_LARGE = `it is larger than ${LARGEST_FILE_MIB} MiB`;
const POLL_MILLISECONDS = 5;

/** Undefined while a pipe's writer has nothing more to say. */
function readSome(file: number, into: Buffer): number | undefined {
  try {
    return readSync(file, into);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
    return undefined;
  }
}

/** A pipe or a file of /proc has no size, so only reading shows that it is too large. */
function readToEnd(path: string): Buffer {
  // Only the pages that are filled take memory.
  const bytes = Buffer.allocUnsafe(LARGEST_FILE + 1);
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    for (let length = 0, waited = 0; length <= LARGEST_FILE;) {
      const count = readSome(file, bytes.subarray(length));
      if (count === 0) return Buffer.from(bytes.subarray(0, length));
      if (count !== undefined) length += count;
      else if ((waited += POLL_MILLISECONDS) > PIPE_SECONDS * 1000)
        throw new Error(`it is a pipe that its writer has not closed within ${PIPE_SECONDS} s`);
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);
    }
    throw new Error(TOO_LARGE);
  } finally {
    closeSync(file);
  }
}

/** A pipe can be read only once, but each instance has settings. */
const pipeContents = new Map<string, Buffer>();

function readPipe(path: string, { ino }: Stats, programId: number): Buffer {
  const key = `${programId} ${ino}`;
  const content = pipeContents.get(key) ?? readToEnd(path);
  if (content.length === 0)
    throw new Error("it is an empty pipe, which another process may have read");
  pipeContents.set(key, content);
  return content;
}

/** Throws an error that says why the file is refused. */
export function readUserFile({ path, descriptor }: ProgramPath, programId: number): string {
  const stats = statSync(path);
  // A pipe that the program was not handed may never get a writer, and would hold the program up.
  if (stats.isFIFO() && descriptor !== undefined)
    return decodeText(readPipe(path, stats, programId));
  if (stats.isFIFO() || stats.isSocket()) throw new Error("it is a named pipe or a socket");
  if (!stats.isFile()) throw new Error(`it is a ${stats.isDirectory() ? "folder" : "device"}`);
  if (stats.size > LARGEST_FILE) throw new Error(TOO_LARGE);
  return decodeText(readToEnd(path));
}
