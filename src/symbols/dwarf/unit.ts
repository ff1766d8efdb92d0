// One compilation unit: the tree of entries that describes its functions.
import {
  ADDRESS_INDEX_FORMS,
  Cursor,
  Form,
  STRING_INDEX_FORMS,
  readValue,
  textOf,
  type Sections,
} from "./values";

// prettier-ignore
export const Attribute = {
  Name: 0x03, LineTable: 0x10, Low: 0x11, High: 0x12, BuildFolder: 0x1b, Origin: 0x31,
  Specification: 0x47, Ranges: 0x55, CallFile: 0x58, CallLine: 0x59, StringsBase: 0x72,
  AddressesBase: 0x73, RangeListsBase: 0x74,
} as const;
// prettier-ignore
export const Tag = {
  Class: 0x02, Structure: 0x13, Union: 0x17, Inlined: 0x1d, Function: 0x2e, Namespace: 0x39,
} as const;
// prettier-ignore
const Range = {
  End: 0, BaseIndex: 1, Indices: 2, IndexAndLength: 3, Offsets: 4, Base: 5, Ends: 6, StartAndLength: 7,
} as const;
const KEPT_ATTRIBUTES = new Set<number>(Object.values(Attribute));
const KEPT_TAGS = new Set<number>(Object.values(Tag));
const COMPILATION_UNIT = 1;

export interface Entry {
  readonly unit: Unit;
  readonly tag: number;
  /** The nearest of those that are kept. */
  readonly parent: Entry | undefined;
  readonly values: Map<number, { form: number; value: number | string }>;
}

interface Shape {
  tag: number;
  hasChildren: boolean;
  fields: { attribute: number; form: number; implicit: number }[];
}

function readShapes(cursor: Cursor): Map<number, Shape> {
  const shapes = new Map<number, Shape>();
  for (let code = cursor.variable(); code !== 0; code = cursor.variable()) {
    const shape: Shape = { tag: cursor.variable(), hasChildren: cursor.fixed(1) !== 0, fields: [] };
    for (;;) {
      const [attribute, form] = [cursor.variable(), cursor.variable()];
      if (attribute === 0) break;
      const implicit = form === Form.Implicit ? cursor.variable(true) : 0;
      shape.fields.push({ attribute, form, implicit });
    }
    shapes.set(code, shape);
  }
  return shapes;
}

/** The kinds of entry that each unit may have, from the section of abbreviations. */
export function tagsOfEachUnit(abbreviations: Buffer): number[][] {
  const units: number[][] = [];
  const cursor = new Cursor(new Map([["abbrev", abbreviations]]), "abbrev");
  while (cursor.at < abbreviations.length)
    units.push(Array.from(readShapes(cursor).values(), ({ tag }) => tag));
  return units;
}

export function numberOf(entry: Entry | undefined, attribute: number): number | undefined {
  const value = entry?.values.get(attribute)?.value;
  return typeof value === "number" ? value : undefined;
}

export class Unit {
  readonly end: number;
  /** Undefined if the unit describes no code. */
  readonly root: Entry | undefined;
  private readonly version: number;
  private readonly shapesAt: number;
  private readonly entriesAt: number;
  private all: Map<number, Entry> | undefined;

  constructor(
    private readonly sections: Sections,
    readonly start: number,
  ) {
    const cursor = new Cursor(sections, "info", start);
    this.end = cursor.fixed(4) + cursor.at;
    this.version = cursor.fixed(2);
    const kind = this.version >= 5 ? cursor.fixed(2) & 0xff : COMPILATION_UNIT;
    this.shapesAt = cursor.fixed(4);
    this.entriesAt = cursor.at + (this.version >= 5 ? 0 : 1);
    if (kind === COMPILATION_UNIT) [this.root] = this.read(this.entriesAt + 1).values();
  }

  /** By offset in the section, each after its parent. */
  entries(): ReadonlyMap<number, Entry> {
    return (this.all ??= this.read(this.end));
  }

  text(entry: Entry, attribute: number): string | undefined {
    const { form = 0, value } = entry.values.get(attribute) ?? {};
    if (value === undefined) return undefined;
    const stored = STRING_INDEX_FORMS.includes(form)
      ? this.indexed("str_offsets", Attribute.StringsBase, Number(value), 4)
      : value;
    return textOf(this.sections, form, stored);
  }

  /** The offset in the section of the entry that the attribute names. */
  reference(entry: Entry, attribute: number): number | undefined {
    const { form, value } = entry.values.get(attribute) ?? {};
    if (value === undefined) return undefined;
    return Number(value) + (form === Form.GlobalReference ? 0 : this.start);
  }

  covers(entry: Entry, address: number): boolean {
    for (const [low, high] of this.rangesOf(entry))
      if (low <= address && address < high) return true;
    return false;
  }

  private read(end: number): Map<number, Entry> {
    const shapes = readShapes(new Cursor(this.sections, "abbrev", this.shapesAt));
    const entries = new Map<number, Entry>();
    const parents: (Entry | undefined)[] = [];
    for (const cursor = new Cursor(this.sections, "info", this.entriesAt); cursor.at < end;) {
      const offset = cursor.at;
      const shape = shapes.get(cursor.variable());
      if (!shape) {
        parents.pop();
        continue;
      }
      const { tag, fields, hasChildren } = shape;
      const isKept = entries.size === 0 || KEPT_TAGS.has(tag);
      const entry: Entry | undefined = isKept
        ? { unit: this, tag, parent: parents.at(-1), values: new Map() }
        : undefined;
      for (const { attribute, form, implicit } of fields) {
        const value = form === Form.Implicit ? implicit : readValue(cursor, form);
        if (KEPT_ATTRIBUTES.has(attribute)) entry?.values.set(attribute, { form, value });
      }
      if (entry) entries.set(offset, entry);
      if (hasChildren) parents.push(entry ?? parents.at(-1));
    }
    return entries;
  }

  private indexed(section: string, base: number, index: number, size: number): number {
    const at = (numberOf(this.root, base) ?? 0) + index * size;
    return new Cursor(this.sections, section, at).fixed(size);
  }

  private addressAt(index: number): number {
    return this.indexed("addr", Attribute.AddressesBase, index, 8);
  }

  /** Undefined also if the attribute is a length. */
  private address(entry: Entry | undefined, attribute: number): number | undefined {
    const { form = 0, value } = entry?.values.get(attribute) ?? {};
    if (ADDRESS_INDEX_FORMS.includes(form)) return this.addressAt(Number(value));
    return form === Form.Address ? Number(value) : undefined;
  }

  private rangesOf(entry: Entry): Iterable<[number, number]> {
    const list = entry.values.get(Attribute.Ranges);
    if (!list) {
      const low = this.address(entry, Attribute.Low);
      if (low === undefined) return [];
      const length = numberOf(entry, Attribute.High) ?? 0;
      return [[low, this.address(entry, Attribute.High) ?? low + length]];
    }
    const [value, base] = [Number(list.value), this.address(this.root, Attribute.Low) ?? 0];
    if (this.version < 5) return this.pairs(new Cursor(this.sections, "ranges", value), base);
    const at =
      list.form === Form.RangeListIndex
        ? (numberOf(this.root, Attribute.RangeListsBase) ?? 0) +
          this.indexed("rnglists", Attribute.RangeListsBase, value, 4)
        : value;
    return this.rangeList(new Cursor(this.sections, "rnglists", at), base);
  }

  private *pairs(cursor: Cursor, base: number): Generator<[number, number]> {
    for (;;) {
      const [low, high] = [cursor.fixed(8), cursor.fixed(8)];
      if (low === 0 && high === 0) return;
      if (low >= 2 ** 64 && high < 2 ** 64) base = high;
      else yield [base + low, base + high];
    }
  }

  private *rangeList(cursor: Cursor, base: number): Generator<[number, number]> {
    const indexed = (): number => this.addressAt(cursor.variable());
    const withLength = (low: number): [number, number] => [low, low + cursor.variable()];
    for (let kind = cursor.fixed(1); kind !== Range.End; kind = cursor.fixed(1)) {
      if (kind === Range.BaseIndex) base = indexed();
      else if (kind === Range.Base) base = cursor.fixed(8);
      else if (kind === Range.Indices) yield [indexed(), indexed()];
      else if (kind === Range.IndexAndLength) yield withLength(indexed());
      else if (kind === Range.Offsets) yield [base + cursor.variable(), base + cursor.variable()];
      else if (kind === Range.Ends) yield [cursor.fixed(8), cursor.fixed(8)];
      else if (kind === Range.StartAndLength) yield withLength(cursor.fixed(8));
      else throw new RangeError(`unknown kind of range ${kind}`);
    }
  }
}
