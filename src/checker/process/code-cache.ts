// Loading the checker from the bytecode that the build made of it. That takes about 15 ms, or a
// seventh, off each short program that waits for the checker. Node's own compile cache needs Node 22,
// and is empty on a fresh CI machine.
//
// V8 checks little more than its own version and the source's length. Releases of Node patch V8
// without changing that version, and crash on each other's bytecode. So the cache file begins with
// all that the bytecode was made from, and is used only if every byte of that is the same.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from "fs";
import { basename } from "path";
import { Script } from "vm";

/** Enough of an ELF file to hold its layout and its build id. */
const HEAD_BYTES = 4096;

export const cachePathOf = (bundle: string): string => `${bundle}.cache`;

function identifyBinary(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    readSync(descriptor, head, 0, HEAD_BYTES, 0);
    return Buffer.concat([Buffer.from(`${fstatSync(descriptor).size}\n`), head]);
  } finally {
    closeSync(descriptor);
  }
}

/** Distributions keep V8 in a library, and their `node` is only a stub. */
function engineBinary(): string {
  const isShared = (process.config.variables as { node_shared?: boolean }).node_shared;
  if (!isShared) return process.execPath;
  return /\/.*\/libnode\.so.*/.exec(readFileSync("/proc/self/maps", "utf8"))?.[0] ?? "";
}

/** What a cache of `source` begins with. Throws if this Node cannot be told from others. */
export function cacheHeading(source: Buffer): Buffer {
  return Buffer.concat([
    Buffer.from(`${JSON.stringify(process.versions)} ${source.length}\n`),
    identifyBinary(engineBinary()),
    source,
  ]);
}

export function compileBundle(bundle: string, source: Buffer, cachedData?: Buffer): Script {
  return new Script(`(function (module, require) {${source.toString()}\n})`, {
    // The cache holds this name, and is shipped.
    filename: basename(bundle),
    cachedData,
  });
}

function readBytecode(bundle: string, source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(cachePathOf(bundle));
    const heading = cacheHeading(source);
    const fits = heading.equals(cache.subarray(0, heading.length));
    return fits ? cache.subarray(heading.length) : undefined;
  } catch {
    return undefined;
  }
}

export function loadCached(bundle: string, requireFunction: NodeJS.Require): unknown {
  const loaded = { exports: {} };
  const source = readFileSync(bundle);
  const script = compileBundle(bundle, source, readBytecode(bundle, source));
  const define = script.runInThisContext() as (module: object, require: NodeJS.Require) => void;
  define(loaded, requireFunction);
  return loaded.exports;
}
