// Where a module's symbol tables have functions. Symbolisers name the nearest symbol before an
// address, which in a stripped module is often an unrelated export.
import { closeSync, openSync, readSync } from "node:fs";

const MAGIC_64_BIT_LITTLE_ENDIAN = "7f454c460201";
const HEADER = { bytes: 64, sections: 0x28, sectionCount: 0x3c };
const SECTION = { bytes: 64, type: 4, offset: 0x18, size: 0x20 };
const SYMBOL = { bytes: 24, info: 4, value: 8, size: 16 };
const SYMBOL_TABLES = [2, 11];
const FUNCTION = 2;

const numberAt = (bytes: Buffer, at: number): number => bytes.readUIntLE(at, 6);

function symbolTables(file: number): Buffer[] {
  const read = (offset: number, size: number): Buffer => {
    const bytes = Buffer.alloc(size);
    return bytes.subarray(0, readSync(file, bytes, 0, size, offset));
  };
  const header = read(0, HEADER.bytes);
  if (!header.toString("hex").startsWith(MAGIC_64_BIT_LITTLE_ENDIAN)) return [];
  return Array.from({ length: header.readUInt16LE(HEADER.sectionCount) }, (_, index) =>
    read(numberAt(header, HEADER.sections) + index * SECTION.bytes, SECTION.bytes),
  )
    .filter((section) => SYMBOL_TABLES.includes(section.readUInt32LE(SECTION.type)))
    .map((section) => read(numberAt(section, SECTION.offset), numberAt(section, SECTION.size)));
}

/** Those of `addresses` that lie inside a function's symbol. None if the module cannot be read. */
export function insideFunctions(module: string, addresses: readonly number[]): Set<number> {
  const inside = new Set<number>();
  let file: number | undefined;
  try {
    file = openSync(module, "r");
    for (const table of symbolTables(file)) {
      for (let at = 0; at + SYMBOL.bytes <= table.length; at += SYMBOL.bytes) {
        if ((table.readUInt8(at + SYMBOL.info) & 0xf) !== FUNCTION) continue;
        const start = numberAt(table, at + SYMBOL.value);
        const end = start + numberAt(table, at + SYMBOL.size);
        for (const address of addresses) if (address >= start && address < end) inside.add(address);
      }
    }
  } catch {
    // Its frames are then shown by their offsets.
  } finally {
    if (file !== undefined) closeSync(file);
  }
  return inside;
}
