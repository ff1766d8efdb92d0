// Reading what the user names as a JSON file, which may be huge, endless, or a pipe that nobody fills.
import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { decodeText } from "../../settings/decode-text";

/** Node holds no string that is much longer. */
const LARGEST_FILE_MIB = 500;
/** It has no size, so only reading it shows that it is too large. */
const LARGEST_STREAM_MIB = 64;
const FIRST_BYTES = 64 << 10;
const WRITER_MILLISECONDS = 500;
const POLL_MILLISECONDS = 2;

const pause = (): unknown =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);

/** Gives how many bytes it has read, which is fewer than fit only at the end of the file. */
function fill(file: number, bytes: Buffer): number {
  let length = 0;
  for (let count = -1; count !== 0 && length < bytes.length;) {
    try {
      length += count = readSync(file, bytes.subarray(length));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      pause();
    }
  }
  return length;
}

/** A named pipe seems to be at its end until a writer has opened it. */
function fillFromPipe(file: number, bytes: Buffer): number {
  for (const deadline = performance.now() + WRITER_MILLISECONDS; ; pause()) {
    const length = fill(file, bytes);
    if (length > 0) return length;
    if (performance.now() > deadline) throw new Error("it is a pipe that nothing writes to");
  }
}

function readOpenFile(file: number): Buffer {
  const stats = fstatSync(file);
  const mebibytes = stats.isFile() ? LARGEST_FILE_MIB : LARGEST_STREAM_MIB;
  const tooLarge = `it is larger than ${mebibytes} MiB${stats.isFile() ? "" : ", the limit for a pipe"}`;
  if (stats.size > mebibytes << 20) throw new Error(tooLarge);
  // Only the pages that are filled take memory.
  const bytes = Buffer.allocUnsafe((stats.isFile() ? stats.size : mebibytes << 20) + 1);
  const first = bytes.subarray(0, FIRST_BYTES);
  let length = stats.isFIFO() ? fillFromPipe(file, first) : fill(file, first);
  if (length === FIRST_BYTES) {
    // Or with the marker of a merge conflict, which has a message of its own.
    if (!/^\s*(\{|<{7})/.test(decodeText(first)))
      throw new Error('it is not valid JSON (line 1: it does not begin with "{")');
    length += fill(file, bytes.subarray(length));
  }
  if (length === bytes.length) throw new Error(stats.isFile() ? "it is still growing" : tooLarge);
  return bytes.subarray(0, length);
}

/** Throws an error that says why the file is refused. */
export function readJsonFile(path: string): Buffer {
  const file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return readOpenFile(file);
  } finally {
    closeSync(file);
  }
}
