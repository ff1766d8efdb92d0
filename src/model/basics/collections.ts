import type { Key } from "./tracked";
import type { Collection } from "../api/views";

/** A queue that can also be searched, with constant time at both ends. */
export class Deque<T> {
  private items: T[] = [];
  private start = 0;

  get length(): number {
    return this.items.length - this.start;
  }

  at(index: number): T | undefined {
    return index >= 0 && index < this.length ? this.items[this.start + index] : undefined;
  }

  get last(): T | undefined {
    return this.at(this.length - 1);
  }

  push(item: T): void {
    this.items.push(item);
  }

  pop(): void {
    if (this.length > 0) this.items.pop();
  }

  shift(): T | undefined {
    const first = this.at(0);
    if (this.length > 0) this.start++;
    if (this.start >= 16 && this.start >= this.length) {
      this.items = this.items.slice(this.start);
      this.start = 0;
    }
    return first;
  }

  /** The index of the first item that is `reached`, given that all later ones are too. */
  search(reached: (item: T) => boolean): number {
    let low = 0;
    for (let high = this.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (reached(this.items[this.start + middle] as T)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** The last few items added. */
export class Recent<T> {
  private readonly items: T[] = [];
  private next = 0;

  constructor(private readonly capacity: number) {}

  add(item: T): void {
    this.items[this.next] = item;
    this.next = this.next + 1 === this.capacity ? 0 : this.next + 1;
  }

  get newest(): T | undefined {
    return this.items[(this.next || this.capacity) - 1];
  }

  /** Oldest first. */
  list(): T[] {
    return [...this.items.slice(this.next), ...this.items.slice(0, this.next)];
  }
}

// V8's Map and Set keep a deleted entry in its bucket until the table is rebuilt. Drivers reuse
// handles, so one key comes and goes all the time, and in a large table each lookup of it then walks
// thousands of dead entries. The two classes below stay flat.

/** Objects by handle, in an open-addressed table. */
export class HandleMap<T extends { readonly key: Key }> implements Collection<T> {
  size = 0;
  private slots: (T | undefined)[] = new Array<undefined>(16).fill(undefined);

  get(key: Key): T | undefined {
    return this.slots[this.slotOf(key)];
  }

  has(item: T): boolean {
    return this.get(item.key) === item;
  }

  /** Replaces any object with the same handle. */
  add(item: T): void {
    const slot = this.slotOf(item.key);
    if (this.slots[slot] === undefined) this.size++;
    this.slots[slot] = item;
    if (2 * this.size > this.slots.length) this.rebuild([...this], 2 * this.slots.length);
  }

  delete(key: Key): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let hole = this.slotOf(key);
    if (slots[hole] === undefined) return;
    // Close the gap with each later entry whose search would otherwise end there.
    for (
      let at = (hole + 1) & mask, item = slots[at];
      item;
      at = (at + 1) & mask, item = slots[at]
    ) {
      if (((at - hash(item.key)) & mask) < ((at - hole) & mask)) continue;
      slots[hole] = item;
      hole = at;
    }
    slots[hole] = undefined;
    this.size--;
  }

  clear(): void {
    this.rebuild([], 16);
  }

  /** Over a copy, and in no useful order. */
  [Symbol.iterator](): Iterator<T> {
    return this.slots.filter((item) => item !== undefined).values();
  }

  private rebuild(items: readonly T[], capacity: number): void {
    this.slots = new Array<undefined>(capacity).fill(undefined);
    this.size = items.length;
    for (const item of items) this.slots[this.slotOf(item.key)] = item;
  }

  /** The key's slot, or the empty one where it would go. */
  private slotOf(key: Key): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = hash(key) & mask;
    for (let item = slots[at]; item && item.key !== key; item = slots[at]) at = (at + 1) & mask;
    return at;
  }
}

function hash(key: Key): number {
  const exact = typeof key === "number" ? key : Number(BigInt.asUintN(52, key ^ (key >> 32n)));
  const mixed = Math.imul((exact | 0) ^ (exact * 2 ** -32), 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Where an item stands in a Roster. -1 if it is in none. */
export interface Seat {
  index: number;
}

/** A set whose items each remember their own place in it. */
export class Roster<T> implements Collection<T> {
  private readonly items: T[] = [];

  constructor(private readonly seatOf: (item: T) => Seat) {}

  get size(): number {
    return this.items.length;
  }

  get last(): T | undefined {
    return this.items.length > 0 ? this.items[this.items.length - 1] : undefined;
  }

  has(item: T): boolean {
    const { index } = this.seatOf(item);
    return index >= 0 && this.items[index] === item;
  }

  add(item: T): void {
    if (!this.has(item)) this.seatOf(item).index = this.items.push(item) - 1;
  }

  delete(item: T): void {
    if (!this.has(item)) return;
    const seat = this.seatOf(item);
    const moved = this.items.pop() as T;
    if (moved !== item) this.items[(this.seatOf(moved).index = seat.index)] = moved;
    seat.index = -1;
  }

  [Symbol.iterator](): Iterator<T> {
    return this.items.values();
  }
}
