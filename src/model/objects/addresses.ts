// Finding the buffers that cover a range of device addresses. layer/shadow/objects/addresses.c files them
// the same way, and explains it.
import type { TrackedObject } from "./object";

const SMALLEST_SCALE = 8n;

export interface AddressRange {
  readonly address: bigint;
  readonly size: bigint;
  /** The `VkBufferUsageFlags2` that a buffer must have to be meant. */
  readonly usage: bigint;
}

/** The details of a buffer that may have an address. */
export class BufferRange {
  /** Known once the program has asked for it. */
  placement: { buffer: TrackedObject; address: bigint; cell: bigint; order: number } | undefined =
    undefined;

  constructor(
    readonly size: bigint,
    readonly usage: bigint,
  ) {}
}

const cellKey = (scale: bigint, number: bigint): bigint => (number << SMALLEST_SCALE) | scale;

export class AddressSpace {
  private readonly cells = new Map<bigint, Set<BufferRange>>();
  private readonly scales = new Set<bigint>();

  add(buffer: TrackedObject, range: BufferRange, address: bigint, order: number): void {
    if (range.placement) return;
    let scale = SMALLEST_SCALE;
    while (range.size > 1n << scale) scale++;
    const cell = cellKey(scale, address >> scale);
    range.placement = { buffer, address, cell, order };
    this.scales.add(scale);
    this.cells.set(cell, (this.cells.get(cell) ?? new Set<BufferRange>()).add(range));
  }

  remove(range: BufferRange): void {
    if (!range.placement) return;
    const ranges = this.cells.get(range.placement.cell);
    ranges?.delete(range);
    if (ranges?.size === 0) this.cells.delete(range.placement.cell);
  }

  /** Among those whose address the program had by that place in the log. */
  covering({ address, size, usage }: AddressRange, order = Infinity): TrackedObject[] {
    const found: TrackedObject[] = [];
    for (const scale of size > 0n ? this.scales : []) {
      for (const number of [address >> scale, (address >> scale) - 1n]) {
        for (const range of this.cells.get(cellKey(scale, number)) ?? []) {
          const start = range.placement;
          if (
            start &&
            start.order <= order &&
            start.address <= address &&
            address + size <= start.address + range.size &&
            (range.usage & usage) === usage
          )
            found.push(start.buffer);
        }
      }
    }
    return found;
  }

  clear(): void {
    this.cells.clear();
  }
}
