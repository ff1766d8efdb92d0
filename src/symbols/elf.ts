// What symbolisers do not say of a module: how far its functions reach, and their code.
// A program waits for this in its offending call. For a module of 7 MB it takes 3 ms and readelf 50,
// and readelf may not be installed.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";

const MAGIC_64_BIT_LITTLE_ENDIAN = "7f454c460201";
const HEADER = { bytes: 64, machine: 0x12, sections: 0x28, sectionCount: 0x3c, names: 0x3e };
const SECTION = { bytes: 64, type: 4, flags: 8, address: 16, offset: 24, size: 32, link: 40 };
const SYMBOL = { bytes: 24, info: 4, value: 8, size: 16 };
const [ALL_SYMBOLS, EXPORTED_SYMBOLS] = [2, 11];
const DEBUG_SECTION = /^\.z?debug_(info|line)$/;
const LONGEST_SECTION_NAME = 32;
const [EXECUTABLE, COMPRESSED] = [4, 0x800];
const FUNCTION = 2;
const X86_64 = 62;

export interface FunctionSymbol {
  readonly start: number;
  readonly end: number;
  readonly isExported: boolean;
  /** Mangled, and cut off after `length` bytes. */
  readonly name: (length: number) => string;
}

export interface Code {
  readonly address: number;
  readonly bytes: Buffer;
}

const numberAt = (bytes: Buffer, at: number): number => bytes.readUIntLE(at, 6);
const isSymbolTable = (section: Buffer): boolean =>
  [ALL_SYMBOLS, EXPORTED_SYMBOLS].includes(section.readUInt32LE(SECTION.type));

class Elf {
  private readonly header: Buffer;
  private readonly sections: Buffer[];
  private readonly size: number;

  constructor(private readonly file: number) {
    this.size = fstatSync(file).size;
    const header = (this.header = this.read(0, HEADER.bytes));
    if (!header.toString("hex").startsWith(MAGIC_64_BIT_LITTLE_ENDIAN)) throw new Error("not ELF");
    this.sections = Array.from({ length: header.readUInt16LE(HEADER.sectionCount) }, (_, index) =>
      this.read(numberAt(header, HEADER.sections) + index * SECTION.bytes, SECTION.bytes),
    );
  }

  functions(): FunctionSymbol[] {
    return this.sections.flatMap((section) => {
      const type = section.readUInt32LE(SECTION.type);
      const strings = this.sections[section.readUInt32LE(SECTION.link)];
      if (!strings || !isSymbolTable(section)) return [];
      const [table, names] = [this.contentsOf(section), this.contentsOf(strings)];
      const found: FunctionSymbol[] = [];
      for (let at = 0; at + SYMBOL.bytes <= table.length; at += SYMBOL.bytes) {
        if ((table.readUInt8(at + SYMBOL.info) & 0xf) !== FUNCTION) continue;
        const [start, name] = [numberAt(table, at + SYMBOL.value), table.readUInt32LE(at)];
        found.push({
          start,
          end: start + numberAt(table, at + SYMBOL.size),
          isExported: type === EXPORTED_SYMBOLS,
          name: (length) => names.toString("latin1", name, name + length),
        });
      }
      return found;
    });
  }

  /** Without an object for each symbol, since a program waits for this. */
  insideFunctions(addresses: readonly number[]): number[] {
    const inside = new Set<number>();
    for (const section of this.sections.filter(isSymbolTable)) {
      const table = this.contentsOf(section);
      const words = new Uint32Array(table.buffer, table.byteOffset, table.length >> 2);
      const [lowest, highest] = [Math.min(...addresses), Math.max(...addresses)];
      for (let at = 0; at + SYMBOL.bytes <= table.length; at += SYMBOL.bytes) {
        // The low halves: code lies in a module's first 4 GiB.
        const start = words[(at + SYMBOL.value) >> 2] ?? 0;
        const end = start + (words[(at + SYMBOL.size) >> 2] ?? 0);
        if (end <= lowest || start > highest) continue;
        for (const address of addresses) if (address >= start && address < end) inside.add(address);
      }
    }
    return [...inside];
  }

  sectionNames(): string[] {
    const table = this.sections[this.header.readUInt16LE(HEADER.names)];
    const names = table ? this.contentsOf(table) : Buffer.alloc(0);
    return this.sections.map((section) => {
      const start = section.readUInt32LE();
      return names.toString("latin1", start, start + LONGEST_SECTION_NAME).split("\0")[0] ?? "";
    });
  }

  uncompressed(name: string): Buffer[] {
    const section = this.sections[this.sectionNames().indexOf(name)];
    const isReadable = section && !(section.readUInt32LE(SECTION.flags) & COMPRESSED);
    return isReadable ? [this.contentsOf(section)] : [];
  }

  x86Code(): Code[] {
    if (this.header.readUInt16LE(HEADER.machine) !== X86_64) return [];
    return this.sections
      .filter((section) => section.readUInt32LE(SECTION.flags) & EXECUTABLE)
      .map((each) => ({ address: numberAt(each, SECTION.address), bytes: this.contentsOf(each) }));
  }

  private contentsOf(section: Buffer): Buffer {
    return this.read(numberAt(section, SECTION.offset), numberAt(section, SECTION.size));
  }

  private read(offset: number, size: number): Buffer {
    if (offset + size > this.size) throw new RangeError("a section lies beyond the file");
    const bytes = Buffer.alloc(size);
    return bytes.subarray(0, readSync(this.file, bytes, 0, size, offset));
  }
}

/** Nothing if the module cannot be read. */
function readModule<Item>(module: string, read: (elf: Elf) => Item[]): Item[] {
  let file: number | undefined;
  try {
    file = openSync(module, "r");
    return read(new Elf(file));
  } catch {
    return [];
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export const functionsOf = (module: string): FunctionSymbol[] =>
  readModule(module, (elf) => elf.functions());

export const insideFunctions = (module: string, addresses: readonly number[]): number[] =>
  readModule(module, (elf) => elf.insideFunctions(addresses));

export const sectionNamesOf = (module: string): string[] =>
  readModule(module, (elf) => elf.sectionNames());

/** Empty if it is missing or compressed. */
export const sectionOf = (module: string, name: string): Buffer =>
  Buffer.concat(readModule(module, (elf) => elf.uncompressed(name)));

/** If not, it may still lie in a file apart. */
export const holdsDebugInformation = (module: string): boolean =>
  sectionNamesOf(module).some((name) => DEBUG_SECTION.test(name));

/** Nothing for another processor. */
export const x86CodeOf = (module: string): Code[] => readModule(module, (elf) => elf.x86Code());

export const covers = ({ start, end }: FunctionSymbol, address: number): boolean =>
  address >= start && address < end;
