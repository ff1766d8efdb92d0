// Functions and lines from PDB files, through dbghelp. Only for the process of pdb-process.ts.
import { dirname, normalize } from "node:path";
import { call, koffi, wideText } from "../../system/windows/api";
import { shortPath } from "../../system/windows/files";
import type { Place } from "../dwarf/places";

/** Undecorated names, lines, no dialogs, and no _NT_SYMBOL_PATH, which may name a slow server. */
const OPTIONS = 0x2 | 0x10 | 0x200 | 0x1000 | 0x80000;
/** Any number serves that is no real process's handle. */
const SESSION = 0x766b70;
const SYMBOL = { bytes: 88, flags: 40, nameRoom: 80, name: 84 };
const LINE = { bytes: 40, number: 16, file: 24 };
const NAME_LETTERS = 2000;
const IS_EXPORT = 0x200;

const dbghelp = (prototype: string, ...args: unknown[]): number =>
  call("dbghelp", prototype, ...args);

/** An export is only the nearest name before the address, and often an unrelated one. */
function nameBy(fill: (symbol: Buffer) => number): Place {
  const symbol = Buffer.alloc(SYMBOL.bytes + 2 * NAME_LETTERS);
  symbol.writeUInt32LE(SYMBOL.bytes);
  symbol.writeUInt32LE(NAME_LETTERS, SYMBOL.nameRoom);
  if (!fill(symbol) || symbol.readUInt32LE(SYMBOL.flags) & IS_EXPORT) return {};
  return { function: wideText(symbol.subarray(SYMBOL.name)) };
}

function lineBy(fill: (line: Buffer) => number): Place {
  const line = Buffer.alloc(LINE.bytes);
  line.writeUInt32LE(LINE.bytes);
  if (!fill(line)) return {};
  const file = koffi().decode(line, LINE.file, "str16") as string;
  return { file, line: line.readUInt32LE(LINE.number) };
}

function plainPlace(address: number): Place {
  const name = "int SymFromAddrW(intptr_t, uint64_t, _Out_ uint64_t *, void *)";
  const line = "int SymGetLineFromAddrW64(intptr_t, uint64_t, _Out_ uint32_t *, void *)";
  return {
    ...nameBy((into) => dbghelp(name, SESSION, address, [0], into)),
    ...lineBy((into) => dbghelp(line, SESSION, address, [0], into)),
  };
}

function inlinedPlace(address: number, context: number): Place {
  const name = "int SymFromInlineContextW(intptr_t, uint64_t, uint32_t, _Out_ uint64_t *, void *)";
  const line =
    "int SymGetLineFromInlineContextW(intptr_t, uint64_t, uint32_t, uint64_t, _Out_ uint32_t *, void *)";
  return {
    ...nameBy((into) => dbghelp(name, SESSION, address, context, [0], into)),
    ...lineBy((into) => dbghelp(line, SESSION, address, context, 0, [0], into)),
  };
}

function placesAt(address: number): Place[] {
  const depth = dbghelp("uint32_t SymAddrIncludeInlineTrace(intptr_t, uint64_t)", SESSION, address);
  const trace =
    "int SymQueryInlineTrace(intptr_t, uint64_t, uint32_t, uint64_t, uint64_t, _Out_ uint32_t *, _Out_ uint32_t *)";
  const first = [0];
  const isInlined = depth > 0 && dbghelp(trace, SESSION, address, 0, address, address, first, [0]);
  const inlined = Array.from({ length: isInlined ? depth : 0 }, (_, level) =>
    inlinedPlace(address, (first[0] ?? 0) + level),
  );
  return [...inlined, plainPlace(address)];
}

/** For each offset, innermost first. The PDB file is where the linker put it, or beside the module. */
export function placesFromPdb(module: string, base: number, offsets: readonly number[]): Place[][] {
  const path = normalize(module);
  dbghelp("uint32_t SymSetOptions(uint32_t)", OPTIONS);
  // Some builds of dbghelp open a PDB file by a name in the local code page.
  const folder = shortPath(dirname(path));
  if (!dbghelp("int SymInitializeW(intptr_t, str16, int)", SESSION, folder, 0)) return [];
  try {
    const load =
      "uint64_t SymLoadModuleExW(intptr_t, void *, str16, str16, uint64_t, uint32_t, void *, uint32_t)";
    const isLoaded = dbghelp(load, SESSION, null, path, null, base, 0, null, 0) !== 0;
    return isLoaded ? offsets.map((offset) => placesAt(base + offset)) : [];
  } finally {
    // An open PDB file could not be written by the next link.
    dbghelp("int SymCleanup(intptr_t)", SESSION);
  }
}
