// Turns offsets in Windows modules into functions and lines.
import { existsSync } from "node:fs";
import { normalize } from "node:path";
import { portablePath } from "../../system/paths";
import { DebugInformation, type Place } from "../dwarf/places";
import type { Frame } from "../../findings/schema";
import { readImage } from "./image";
import { askPdbReader } from "./pdb-process";

const START_UP_MODULE = /\/(ntdll|kernel32|kernelbase|ucrtbased?|msvcrt|libwinpthread-1)\.dll$/i;
const START_UP_FUNCTION = /^(__t|w)?(main|WinMain)CRTStartup$|^invoke_main$|^__scrt_common_main/;
/** How compilers mark code that belongs to no line. */
const HIDDEN_LINES = [0, 0xf00f00, 0xfeefee];

type Reader = (offsets: readonly number[], milliseconds: number) => Place[][];

function readerOf(module: string): Reader {
  const image = readImage(module);
  if (!image) return () => [];
  const { base, debugSections, hasPdbRecord } = image;
  const fromPdb: Reader = (offsets, milliseconds) =>
    hasPdbRecord ? askPdbReader({ module, base, offsets }, milliseconds) : [];
  if (!debugSections.has("info")) return fromPdb;
  // A module may have both, as when only its C library came with DWARF.
  const dwarf = new DebugInformation(debugSections);
  // Otherwise dbghelp would only read the same DWARF again, and Wine's crashes on clang's.
  const hasPdb = existsSync(module.replace(/\.\w+$/, ".pdb"));
  return (offsets, milliseconds) => {
    const found = offsets.map((offset) => dwarf.placesOf(base + offset));
    const others =
      hasPdb && found.some(({ length }) => length === 0) ? fromPdb(offsets, milliseconds) : [];
    return found.map((places, index) => (places.length > 0 ? places : (others[index] ?? [])));
  };
}

function frameOf(module: string, offset: string, { function: name, file, line }: Place): Frame {
  return {
    module,
    offset,
    ...(name && { function: name }),
    ...(file && { file: portablePath(normalize(file)) }),
    ...(file && line !== undefined && !HIDDEN_LINES.includes(line) && { line }),
  };
}

export class WindowsSymbols {
  /** Only the latest module's, since debug information can be large. */
  private latest: { module: string; read: Reader } | undefined;

  /** For each offset, a frame for each level of inlining. What cannot be read keeps its offset. */
  framesOf(module: string, offsets: readonly string[], milliseconds: number): Frame[][] {
    let found: Place[][] = [];
    try {
      if (this.latest?.module !== module) this.latest = { module, read: readerOf(module) };
      found = this.latest.read(offsets.map(Number), milliseconds);
    } catch {
      // The module is gone, or damaged.
    }
    return offsets.map((offset, index) => {
      const places = found[index]?.length ? found[index] : [{}];
      return places.map((place) => frameOf(module, offset, place));
    });
  }
}

/** Drops the frames below `main` or a thread's function. */
export function withoutWindowsStartUp(stack: readonly Frame[]): Frame[] {
  const isStartUp = (frame: Frame): boolean =>
    START_UP_MODULE.test(frame.module) || START_UP_FUNCTION.test(frame.function ?? "");
  return stack.slice(0, Math.max(1, stack.findLastIndex((frame) => !isStartUp(frame)) + 1));
}
