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
    return this.items.at(this.next - 1);
  }

  /** Oldest first. */
  list(): T[] {
    return [...this.items.slice(this.next), ...this.items.slice(0, this.next)];
  }
}
