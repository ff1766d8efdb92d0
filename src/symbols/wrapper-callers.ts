// An earlier call is recorded with one address, which in an unoptimised build lies inside Vulkan-Hpp
// or ash. A stack for every call (`full_stacks`) would slow every program, so the module's code is
// searched instead for the calls that lead there. For 7 MB that takes 50 ms, and objdump 1.2 s.
import { covers, functionsOf, x86CodeOf, type FunctionSymbol } from "./elf";
import { rawFrame } from "../findings/frames";
import type { Frame } from "../findings/schema";

const WRAPPER_NAME = /^_ZN?[KRO]*(2vk|3ash|St|9__gnu_cxx)/;
const WRAPPER_NAME_BYTES = 16;
/** The opcodes of `call` and `jmp` with a 32-bit distance. */
const BRANCHES = [0xe8, 0xe9];
const BRANCH_BYTES = 5;
const MOST_WRAPPERS = 64;

/** The wrapper functions of one module, and where each is called. */
class Wrappers {
  private readonly functions: FunctionSymbol[];
  private readonly branches = new Map<number, number[]>();

  constructor(module: string) {
    this.functions = functionsOf(module).filter(
      ({ start, end, name }) => end > start && WRAPPER_NAME.test(name(WRAPPER_NAME_BYTES)),
    );
    for (const { start } of this.functions) this.branches.set(start, []);
    for (const { address, bytes } of this.functions.length > 0 ? x86CodeOf(module) : []) {
      for (const opcode of BRANCHES) {
        let at = bytes.indexOf(opcode);
        for (; at >= 0 && at + BRANCH_BYTES <= bytes.length; at = bytes.indexOf(opcode, at + 1)) {
          const target = address + at + BRANCH_BYTES + bytes.readInt32LE(at + 1);
          this.branches.get(target)?.push(address + at);
        }
      }
    }
  }

  /** Every call from outside the wrappers that leads to `address`, or none if some may be unseen. */
  entrances(address: number): number[] {
    const entrances: number[] = [];
    const visited = new Set<number>();
    const ahead = [address];
    for (const next of ahead) {
      const symbols = this.functions.filter((symbol) => covers(symbol, next));
      const start = symbols[0]?.start;
      if (start === undefined) {
        if (next !== address) entrances.push(next);
      } else if (!visited.has(start)) {
        visited.add(start);
        const callers = this.branches.get(start) ?? [];
        // Another module may call it, or a pointer lead to it.
        const hasUnseenCallers = callers.length === 0 || symbols.some((each) => each.isExported);
        if (hasUnseenCallers || visited.size > MOST_WRAPPERS) return [];
        for (const caller of callers) ahead.push(caller);
      }
    }
    return entrances;
  }
}

export class WrapperCallers {
  private readonly modules = new Map<string, Wrappers>();

  /** The places that may have called the frame's wrapper, not yet symbolised. */
  find({ module, offset }: Frame): Frame[] {
    const wrappers = this.modules.get(module) ?? new Wrappers(module);
    this.modules.set(module, wrappers);
    return wrappers.entrances(Number(offset)).map((address) => rawFrame(module, address));
  }
}
