// Arguments as tests write them, and their bytes in the player's arena.
import { isPointer, isStruct, struct, type Declaration } from "./declarations";

export const ARENA_SIZE = 1 << 27;

export const hex = (number: number | bigint) => BigInt.asUintN(64, BigInt(number)).toString(16);

/** 64 bits that only the player knows, such as a handle. */
export class Unknown {
  constructor(readonly text: string) {}
}

/** Where the player stores what a call gives back. */
export class Cell extends Unknown {
  constructor(readonly offset: number) {
    super(`*${hex(offset)}`);
  }
  get address() {
    return addressOf(this.offset);
  }
  plus(bytes: number) {
    return new Unknown(`${this.text}+${hex(bytes)}`);
  }
}

const addressOf = (offset: number) => new Unknown(`@${hex(offset)}`);

export const SURFACE = new Cell(0);
export const UNREADABLE = addressOf(ARENA_SIZE);

/** A structure behind a `void *`, such as `pNext`. */
export class Link {
  constructor(
    readonly type: string,
    readonly members: Members = {},
  ) {}
}

/** Puts what a pointer leads to right before the unreadable page, less its last `missing` bytes. */
export class AtEdge {
  constructor(
    readonly value: Value,
    readonly missing = 0,
  ) {}
}

/** An array of `items` over and over, which is too long to spell out in a script. */
export class Repeated {
  constructor(
    readonly items: Value[],
    readonly times: number,
  ) {}
  get length() {
    return this.items.length * this.times;
  }
}

/** As `pNext`, the structure itself. */
export const CYCLE = new Unknown("cycle");

/**
 * An object is a structure, and an array or a string is what a pointer leads to. Behind a `void *`
 * each element takes 64 bits. Members left out are 0, but for `sType` and the counts of arrays.
 */
export type Value =
  number | bigint | string | Unknown | Link | AtEdge | Repeated | Members | Value[];
export interface Members {
  [name: string]: Value | undefined;
}

const isPlain = (value: Value): value is number | bigint | Unknown =>
  typeof value === "number" || typeof value === "bigint" || value instanceof Unknown;

function sizeOf({ type, scalar }: Declaration): number {
  if (isStruct(type)) return struct(type).size;
  return scalar === "float" ? 4 : Number(/\d+/.exec(scalar ?? "")?.[0] ?? 64) / 8;
}

export function withCounts(declared: readonly Declaration[], given: Members): Members {
  const all = { ...given };
  for (const name of Object.keys(given)) {
    const member = declared.find((candidate) => candidate.name === name);
    if (!member) throw new Error(`${name} is none of ${declared.map(({ name }) => name).join()}`);
    const value = given[name] instanceof AtEdge ? given[name].value : given[name];
    const count = member.length?.split(",")[0];
    if (count !== undefined && (Array.isArray(value) || value instanceof Repeated))
      all[count] ??= value.length;
  }
  return all;
}

interface Block {
  offset: number;
  bytes: Buffer;
  unknowns: [at: number, Unknown][];
}

/** Writes the lines that build values in memory which `allocate` hands out. */
export class Encoder {
  constructor(
    private readonly lines: string[],
    private readonly allocate: (size: number) => number,
  ) {}

  /** As a word of a script. */
  argument(declared: Declaration, value: Value = 0): string {
    const passed = isPlain(value) ? value : this.pointTo(declared, value);
    return passed instanceof Unknown ? passed.text : hex(passed);
  }

  private pointTo(declared: Declaration, value: Value, missing?: number): Unknown {
    if (value instanceof AtEdge) return this.pointTo(declared, value.value, value.missing);
    if (value instanceof Link)
      return this.pointTo({ ...declared, type: value.type }, value.members, missing);
    if (typeof value === "string")
      return this.pointTo(declared, [...Buffer.from(`${value}\0`)], missing);

    const { items, times } =
      value instanceof Repeated
        ? value
        : { items: Array.isArray(value) ? value : [value], times: 1 };
    const element = { ...declared, form: declared.form.includes("**") ? "*" : "" };
    const stride = isPointer(element) ? 8 : sizeOf(element);
    const size = stride * items.length;
    const kept = size - (missing ?? 0);
    const offset = missing === undefined ? this.allocate(size * times) : ARENA_SIZE - kept;
    const block: Block = { offset, bytes: Buffer.alloc(size), unknowns: [] };
    items.forEach((item, index) => this.write(block, index * stride, element, item));
    this.lines.push(`put ${hex(offset)} ${block.bytes.toString("hex", 0, kept)}`);
    for (const [at, unknown] of block.unknowns)
      if (at + 8 <= kept) this.lines.push(`set ${hex(offset + at)} ${unknown.text}`);
    if (times > 1) this.lines.push(`repeat ${hex(offset)} ${hex(size)} ${hex(times)}`);
    return addressOf(offset);
  }

  private write(block: Block, at: number, declared: Declaration, value: Value): void {
    if (value instanceof Unknown) block.unknowns.push([at, value]);
    else if (isPlain(value)) {
      const size = isPointer(declared) ? 8 : sizeOf(declared);
      if (size === 8) block.bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), at);
      else block.bytes.writeUIntLE(Number(value) >>> 0, at, size);
    } else if (isPointer(declared)) block.unknowns.push([at, this.pointTo(declared, value)]);
    else {
      const { members, sType } = struct(declared.type);
      const all: Members = withCounts(members, value as Members);
      all.sType ??= sType;
      if (all.pNext === CYCLE) all.pNext = addressOf(block.offset + at);
      for (const member of members)
        if (all[member.name] !== undefined)
          this.write(block, at + member.offset, member, all[member.name]!);
    }
  }
}
