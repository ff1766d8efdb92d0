// The sections of a Windows program or library.
import { closeSync, openSync, readSync } from "node:fs";

export interface Image {
  /** The address that it was linked for, from which its debug information counts. */
  readonly base: number;
  readonly debugSections: ReadonlyMap<string, Buffer>;
  /** Without an entry in its debug directory, no PDB file can belong to it. */
  readonly hasPdbRecord: boolean;
}

const HEADERS_POINTER = 0x3c;
const HEADERS = {
  bytes: 192,
  sectionCount: 6,
  symbols: 12,
  symbolCount: 16,
  restBytes: 20,
  base: 48,
  debugDirectoryBytes: 188,
};
const FILE_HEADER_BYTES = 24;
const SECTION = { bytes: 40, size: 8, storedSize: 16, offset: 20 };
const SYMBOL_BYTES = 18;
const WANTED = /^\.debug_(info|abbrev|line|line_str|str|str_offsets|addr|ranges|rnglists)$/;

function parse(read: (offset: number, size: number) => Buffer): Image | undefined {
  if (read(0, 2).toString() !== "MZ") return undefined;
  const start = read(HEADERS_POINTER, 4).readUInt32LE();
  const headers = read(start, HEADERS.bytes);
  const table = start + FILE_HEADER_BYTES + headers.readUInt16LE(HEADERS.restBytes);
  const longNames =
    headers.readUInt32LE(HEADERS.symbols) +
    headers.readUInt32LE(HEADERS.symbolCount) * SYMBOL_BYTES;
  const debugSections = new Map<string, Buffer>();
  for (let index = 0; index < headers.readUInt16LE(HEADERS.sectionCount); index++) {
    const section = read(table + index * SECTION.bytes, SECTION.bytes);
    const place = /^\/(\d+)/.exec(section.toString("latin1", 0, 8))?.[1];
    const [name = ""] = place
      ? read(longNames + Number(place), 32)
          .toString()
          .split("\0")
      : [];
    if (!WANTED.test(name)) continue;
    const size = Math.min(
      ...[SECTION.size, SECTION.storedSize].map((at) => section.readUInt32LE(at)),
    );
    debugSections.set(
      name.slice(".debug_".length),
      read(section.readUInt32LE(SECTION.offset), size),
    );
  }
  return {
    base: Number(headers.readBigUInt64LE(HEADERS.base)),
    debugSections,
    hasPdbRecord: headers.readUInt32LE(HEADERS.debugDirectoryBytes) > 0,
  };
}

/** Undefined if the file is of another kind. Throws if it cannot be read. */
export function readImage(path: string): Image | undefined {
  const file = openSync(path, "r");
  try {
    return parse((offset, size) => {
      const bytes = Buffer.allocUnsafe(size);
      return bytes.subarray(0, readSync(file, bytes, 0, size, offset));
    });
  } finally {
    closeSync(file);
  }
}
