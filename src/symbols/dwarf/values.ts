// The encodings of values in DWARF 2 to 5, for 64-bit programs.

/** By their names without ".debug_". */
export type Sections = ReadonlyMap<string, Buffer>;

/** Throws a RangeError at the end of its bytes. */
export class Cursor {
  private readonly bytes: Buffer;

  constructor(
    sections: Sections,
    name: string,
    public at = 0,
  ) {
    this.bytes = sections.get(name) ?? Buffer.alloc(0);
  }

  /** Past 2^53 it is inexact, where no address of code lies. */
  fixed(size: number): number {
    let value = 0;
    for (let byte = 0; byte < size; byte++) value += this.bytes.readUInt8(this.at++) * 256 ** byte;
    return value;
  }

  /** LEB128. */
  variable(isSigned = false): number {
    let [value, scale, byte] = [0, 1, 0x80];
    for (; byte & 0x80; scale *= 128) {
      byte = this.bytes.readUInt8(this.at++);
      value += (byte & 0x7f) * scale;
    }
    return isSigned && byte & 0x40 ? value - scale : value;
  }

  text(): string {
    const [start, end] = [this.at, this.bytes.indexOf(0, this.at)];
    if (end < 0) throw new RangeError("a string has no end");
    this.at = end + 1;
    return this.bytes.toString("utf8", start, end);
  }

  skip(size: number): number {
    this.at += size;
    return 0;
  }
}

// prettier-ignore
export const Form = {
  Address: 0x01, Block2: 0x03, Block4: 0x04, String: 0x08, Block: 0x09, Block1: 0x0a, Signed: 0x0d,
  StringOffset: 0x0e, GlobalReference: 0x10, Indirect: 0x16, Expression: 0x18, AddressIndex: 0x1b,
  LineStringOffset: 0x1f, Implicit: 0x21, RangeListIndex: 0x23,
} as const;
export const STRING_INDEX_FORMS = [0x1a, 0x25, 0x26, 0x27, 0x28];
export const ADDRESS_INDEX_FORMS = [Form.AddressIndex, 0x29, 0x2a, 0x2b, 0x2c];

const VARIABLE_FORMS = new Set([0x0f, 0x15, 0x1a, 0x1b, 0x22, 0x23]);
// prettier-ignore
const FIXED_SIZES: Readonly<Record<number, number | undefined>> = {
  0x01: 8, 0x05: 2, 0x06: 4, 0x07: 8, 0x0b: 1, 0x0c: 1, 0x0e: 4, 0x10: 4, 0x11: 1, 0x12: 2, 0x13: 4,
  0x14: 8, 0x17: 4, 0x19: 0, 0x1c: 4, 0x1d: 4, 0x1e: 16, 0x1f: 4, 0x20: 8, 0x24: 8,
  0x25: 1, 0x26: 2, 0x27: 3, 0x28: 4, 0x29: 1, 0x2a: 2, 0x2b: 3, 0x2c: 4,
};

/** As it is stored: an offset or an index is not followed, and a block is 0. */
export function readValue(cursor: Cursor, form: number): number | string {
  const size = FIXED_SIZES[form];
  if (size !== undefined) return cursor.fixed(size);
  if (VARIABLE_FORMS.has(form)) return cursor.variable();
  switch (form) {
    case Form.String:
      return cursor.text();
    case Form.Signed:
      return cursor.variable(true);
    case Form.Block:
    case Form.Expression:
      return cursor.skip(cursor.variable());
    case Form.Block1:
      return cursor.skip(cursor.fixed(1));
    case Form.Block2:
      return cursor.skip(cursor.fixed(2));
    case Form.Block4:
      return cursor.skip(cursor.fixed(4));
    case Form.Indirect:
      return readValue(cursor, cursor.variable());
    default:
      throw new RangeError(`unknown form ${form}`);
  }
}

/** `value` is text, or an offset into the section that `form` names. */
export function textOf(sections: Sections, form: number, value: number | string): string {
  if (typeof value === "string") return value;
  return new Cursor(sections, form === Form.LineStringOffset ? "line_str" : "str", value).text();
}
