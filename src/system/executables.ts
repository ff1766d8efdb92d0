// Telling from a program's file that no shim can be loaded into it.
import { closeSync, openSync, readSync, statSync } from "node:fs";

/** Linkers put the headers and the name of the dynamic linker first. */
const HEAD_BYTES = 4096;
const CHUNK_BYTES = 1 << 20;
const ELF = { magic: "\x7fELF", width: 4, narrow: 1 };
const WINDOWS = { magic: "MZ", headers: 0x3c, signature: "PE\0\0", x86: 0x14c, arm64: 0xaa64 };
const NARROW = "is a 32-bit program, and vkpool checks only 64-bit ones";

/** Nothing for a file that cannot be read, or for a pipe, which might never end. */
function* chunksOf(path: string, size: number): Generator<Buffer, undefined> {
  let file: number | undefined;
  try {
    if (!statSync(path).isFile()) return;
    file = openSync(path, "r");
    const chunk = Buffer.alloc(size);
    // They overlap, so that no word is cut in all of them.
    for (let at = 0, length = size; length === size; at += size - 16) {
      length = readSync(file, chunk, 0, size, at);
      yield chunk.subarray(0, length);
    }
  } catch {
    return;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function windowsObstacle(head: Buffer): string | undefined {
  const at = head.length >= WINDOWS.headers + 4 ? head.readUInt32LE(WINDOWS.headers) : Infinity;
  if (at + 6 > head.length || head.toString("latin1", at, at + 4) !== WINDOWS.signature) return;
  const machine = head.readUInt16LE(at + 4);
  if (machine === WINDOWS.arm64)
    return "is an arm64 program, and on Windows vkpool checks only x64 ones";
  return machine === WINDOWS.x86 ? NARROW : undefined;
}

/** Completes a sentence that begins with the program's name. Undefined if nothing is in the way. */
export function obstacleIn(path: string): string | undefined {
  const [head = Buffer.alloc(0)] = chunksOf(path, HEAD_BYTES);
  const text = head.toString("latin1");
  if (text.startsWith(WINDOWS.magic)) return windowsObstacle(head);
  if (!text.startsWith(ELF.magic)) return undefined;
  if (head[ELF.width] === ELF.narrow) return NARROW;
  return text.includes("/ld-musl-")
    ? "is linked to musl, and vkpool's layer needs glibc"
    : undefined;
}

/** A launcher or a test runner does not, and its kind says nothing of the programs that it starts. */
export function mentionsVulkan(path: string): boolean {
  for (const chunk of chunksOf(path, CHUNK_BYTES))
    if (/vulkan/i.test(chunk.toString("latin1"))) return true;
  return false;
}
