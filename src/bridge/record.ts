import type { Key } from "../model/basics/tracked";
import { LAYOUT } from "./layout";
import { PointerFault } from "./wire";

const { Header } = LAYOUT;
/** The largest high half with which a 64-bit value is still an exact number. */
const EXACT_HIGH_HALF = 2 ** 21;
const HALF = 2 ** 32;
const NOTHING: readonly never[] = [];

/** The shim and the checker disagree about the wire format, or the log was overwritten. */
export class CorruptRecord extends Error {}

const overrun = (): Error => new CorruptRecord("an array runs past the end of its record");

/**
 * Reads the records in one area of shared memory. Positions count 32-bit words from its start. The
 * frequent methods index the memory themselves: until V8 has optimised them, a call costs more than that.
 */
export class RecordReader {
  private readonly words: Uint32Array;
  private readonly longs: BigUint64Array;
  /** A position past the memory, where everything reads as 0. */
  readonly absent: number;
  /** Where the current record, its body and its payload begin, and where it ends. */
  start = 0;
  body = 0;
  private payload = 0;
  private end = 0;

  constructor(private readonly memory: ArrayBuffer) {
    this.words = new Uint32Array(memory);
    this.longs = new BigUint64Array(memory);
    this.absent = this.words.length;
  }

  open(start: number): this {
    const { words } = this;
    this.start = start;
    const body = (this.body = start + Header.words);
    const payload = (this.payload = start + ((words[start + Header.payload] ?? 0) >>> 2));
    const end = (this.end = start + ((words[start + Header.size] ?? 0) >>> 2));
    if (payload < body || end < payload || end > this.absent) {
      throw new CorruptRecord("a record's size is impossible");
    }
    return this;
  }

  header(field: number): number {
    return this.words[this.start + field] ?? 0;
  }

  u32(at: number): number {
    return this.words[at] ?? 0;
  }

  flag(at: number): boolean {
    return (this.words[at] ?? 0) !== 0;
  }

  u64(at: number): bigint {
    return this.longs[at >>> 1] ?? 0n;
  }

  /** For 64-bit values that fit in a number, such as code addresses. */
  number(at: number): number {
    const { words } = this;
    const high = words[at + 1] ?? 0;
    return high === 0 ? (words[at] ?? 0) : high * HALF + (words[at] ?? 0);
  }

  key(at: number): Key {
    const { words } = this;
    const high = words[at + 1] ?? 0;
    return high < EXACT_HIGH_HALF ? high * HALF + (words[at] ?? 0) : this.u64(at);
  }

  count(span: number): number {
    return this.words[span + 1] ?? 0;
  }

  /** Where a span's first element lies. `stride` is an element's size in words. */
  first(span: number, stride: number): number {
    const { words } = this;
    const first = this.payload + ((words[span] ?? 0) >>> 2);
    if (first + (words[span + 1] ?? 0) * stride > this.end) throw overrun();
    return first;
  }

  /** Where one element lies, or `absent` if there is none, as behind a pointer that is NULL. */
  item(span: number, stride: number, index = 0): number {
    return index < (this.words[span + 1] ?? 0)
      ? this.first(span, stride) + index * stride
      : this.absent;
  }

  isNull(span: number): boolean {
    return (this.u32(span) & PointerFault.Mask) === PointerFault.Null;
  }

  /** Whether the pointer could not be followed. */
  isBad(span: number): boolean {
    return ((this.words[span] ?? 0) & PointerFault.Mask) !== 0;
  }

  /** Whether what it leads to was left out, for its size. */
  isTooLarge(span: number): boolean {
    return (this.u32(span) & PointerFault.Mask) === PointerFault.TooLarge;
  }

  /** The value of a pointer that could not be followed. */
  badAddress(span: number): bigint | undefined {
    if (!this.isBad(span)) return undefined;
    return this.isNull(span) ? 0n : this.u64(this.locate(span, 2));
  }

  keys(span: number): readonly Key[] {
    return this.array(span, 2, (at) => this.key(at));
  }

  /** Reads each element of a span. */
  array<T>(span: number, stride: number, read: (at: number, index: number) => T): readonly T[] {
    const count = this.count(span);
    if (count === 0) return NOTHING;
    const first = this.first(span, stride);
    const items = [read(first, 0)];
    for (let index = 1; index < count; index++) items.push(read(first + index * stride, index));
    return items;
  }

  /** A view, valid until the record is handed back. */
  bytes(span: number, elementSize = 1): Buffer {
    const count = this.count(span) * elementSize;
    return Buffer.from(this.memory, 4 * this.locate(span, Math.ceil(count / 4)), count);
  }

  /** For a span of 32-bit values. It outlives the record. */
  copyOfWords(span: number): Uint32Array {
    const first = this.first(span, 1);
    return this.words.slice(first, first + this.count(span));
  }

  /** Broken UTF-8 comes out with replacement characters. */
  text(span: number): string {
    return this.bytes(span).toString();
  }

  /** For NUL-terminated strings laid end to end. */
  strings(span: number): string[] {
    return this.text(span).split("\0").slice(0, -1);
  }

  private locate(span: number, words: number): number {
    const first = this.payload + (this.u32(span) >>> 2);
    if (first + words > this.end) throw overrun();
    return first;
  }
}
