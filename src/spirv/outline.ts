// Reads a SPIR-V module, in one pass, into the little that static use depends on.
import {
  CALLEE_WORD,
  Decoration,
  DESCRIPTOR_STORAGE_CLASSES,
  Op,
  POINTER_WORDS,
  STAGE_OF_MODEL,
} from "./opcodes";
import { VariableTypes, type VariableType } from "./variables";

export interface SetBinding extends VariableType {
  readonly set: number;
  readonly binding: number;
}

export interface EntryPoint {
  readonly name: string;
  readonly stage: number;
  readonly functionId: number;
}

/** What a function's own instructions refer to. */
export interface Body {
  readonly descriptors: Set<SetBinding>;
  readonly callees: Set<number>;
}

export interface Outline {
  readonly entryPoints: readonly EntryPoint[];
  readonly functions: ReadonlyMap<number, Body>;
}

const MAGIC = 0x07230203;
const SWAPPED_MAGIC = 0x03022307;
const HEADER_WORDS = 5;
/** 64 MB. It keeps every collection below the size at which V8 throws. */
export const MAX_WORDS = 2 ** 24;

/** Undefined if the words are not a module, or contradict themselves. */
export function readOutline(words: Uint32Array): Outline | undefined {
  if (words.length < HEADER_WORDS || words.length > MAX_WORDS) return undefined;
  if (words[0] === MAGIC) return new Reader(words).read();
  if (words[0] === SWAPPED_MAGIC) return new Reader(words.map(swapBytes)).read();
  return undefined;
}

function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

/** Gives an id its number, unless it has another. */
function assign(numbers: Map<number, number>, id: number, value: number): boolean {
  if ((numbers.get(id) ?? value) !== value) return false;
  numbers.set(id, value);
  return true;
}

/**
 * A module's sections come in a fixed order: decorations, then variables, then functions. So each
 * instruction can be understood when it is reached. Methods return false for a malformed one.
 */
class Reader {
  private readonly entryPoints: EntryPoint[] = [];
  private readonly functions = new Map<number, Body>();
  // Maps, not arrays, because the header's bound on ids may be anything.
  private readonly sets = new Map<number, number>();
  private readonly bindings = new Map<number, number>();
  private readonly descriptors = new Map<number, SetBinding>();
  private readonly types = new VariableTypes();
  private body: Body | undefined;
  private start = HEADER_WORDS;
  private length = 0;

  constructor(private readonly words: Uint32Array) {}

  read(): Outline | undefined {
    for (; this.start < this.words.length; this.start += this.length) {
      const opcode = this.word(0) & 0xffff;
      this.length = this.word(0) >>> 16;
      if (this.length === 0 || this.start + this.length > this.words.length) return undefined;
      if (!(this.body ? this.readLocal(opcode, this.body) : this.readGlobal(opcode)))
        return undefined;
    }
    return this.body ? undefined : { entryPoints: this.entryPoints, functions: this.functions };
  }

  private word(index: number): number {
    return this.words[this.start + index] ?? 0;
  }

  private readGlobal(opcode: number): boolean {
    switch (opcode) {
      case Op.EntryPoint:
        return this.readEntryPoint();
      case Op.Decorate:
        return this.readDecoration();
      case Op.GroupDecorate:
        return this.spreadGroup(this.sets) && this.spreadGroup(this.bindings);
      case Op.Variable:
      case Op.UntypedVariableKHR:
        return this.readVariable();
      case Op.Function:
        return this.openFunction();
      default:
        this.types.note(opcode, (index) => (index < this.length ? this.word(index) : 0));
        return opcode !== Op.FunctionEnd;
    }
  }

  private readLocal(opcode: number, body: Body): boolean {
    if (opcode === Op.Function) return false;
    if (opcode === Op.FunctionEnd) this.body = undefined;

    const callee = CALLEE_WORD.get(opcode);
    if (callee !== undefined) {
      if (callee >= this.length) return false;
      body.callees.add(this.word(callee));
    }

    const pointers = POINTER_WORDS.get(opcode);
    if (!pointers) return true;
    for (let index = pointers[0]; index <= pointers[1] && index < this.length; index++) {
      const descriptor = this.descriptors.get(this.word(index));
      if (descriptor) body.descriptors.add(descriptor);
    }
    return true;
  }

  private readEntryPoint(): boolean {
    const name = this.text(3);
    if (name === undefined) return false;
    const stage = STAGE_OF_MODEL.get(this.word(1));
    if (stage !== undefined) this.entryPoints.push({ name, stage, functionId: this.word(2) });
    return true;
  }

  /** Undefined if the instruction ends before the text does. */
  private text(firstWord: number): string | undefined {
    const bytes: number[] = [];
    for (let index = firstWord; index < this.length; index++) {
      for (let shift = 0; shift < 32; shift += 8) {
        const byte = (this.word(index) >>> shift) & 0xff;
        if (byte === 0) return Buffer.from(bytes).toString("utf8");
        bytes.push(byte);
      }
    }
    return undefined;
  }

  private readDecoration(): boolean {
    if (this.length < 3) return false;
    const kind = this.word(2);
    if (kind !== Decoration.DescriptorSet && kind !== Decoration.Binding) return true;
    const numbers = kind === Decoration.DescriptorSet ? this.sets : this.bindings;
    return this.length === 4 && assign(numbers, this.word(1), this.word(3));
  }

  private spreadGroup(numbers: Map<number, number>): boolean {
    if (this.length < 2) return false;
    const value = numbers.get(this.word(1));
    if (value === undefined) return true;
    for (let index = 2; index < this.length; index++)
      if (!assign(numbers, this.word(index), value)) return false;
    return true;
  }

  private readVariable(): boolean {
    if (this.length < 4) return false;
    const id = this.word(2);
    const set = this.sets.get(id);
    const binding = this.bindings.get(id);
    if (set !== undefined && binding !== undefined && DESCRIPTOR_STORAGE_CLASSES.has(this.word(3)))
      this.descriptors.set(id, { set, binding, ...this.types.of(this.word(1)) });
    return true;
  }

  private openFunction(): boolean {
    if (this.length !== 5 || this.functions.has(this.word(2))) return false;
    this.body = { descriptors: new Set(), callees: new Set() };
    this.functions.set(this.word(2), this.body);
    return true;
  }
}
