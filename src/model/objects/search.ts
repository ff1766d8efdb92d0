// Finding the recordings that need an object, by going up from holder to holder.
import type { CommandBuffer, DeviceObject, Hold } from "../api/views";
import { Tracked } from "../basics/tracked";

/** An element of a set. */
export interface DescriptorPlace {
  readonly binding: number;
  readonly element: number;
}

/** An object, a descriptor, or a recorded command. */
export interface Holder {
  /** Once false it stays so. Nothing unlinks a holder, which is dropped when the list is tidied. */
  readonly isCurrent: boolean;
  readonly isCommand?: true;
  /**
   * `path` leads from what it holds down to the object in question, and `descriptor` is the one on
   * the way, if any.
   */
  collect(
    path: readonly DeviceObject[],
    descriptor: DescriptorPlace | undefined,
    search: Search,
  ): void;
}

/** How many commands' names are current, in all recordings. In a steady frame there are often none. */
export const currentNamings = { count: 0 };

const ordinalOf = (buffer: CommandBuffer): number =>
  buffer instanceof Tracked ? buffer.ordinal : 0;

export class Search {
  /** One for each buffer, with the command that it stems from. */
  readonly found = new Map<CommandBuffer, { hold: Hold; command: Holder }>();
  private lowestElements: Map<DeviceObject, Map<number, number>> | undefined = undefined;

  /** By the age of their buffers, and so whichever the shim told of first. */
  get holds(): Hold[] {
    return Array.from(this.found.values(), ({ hold }) => hold).sort(
      (a, b) => ordinalOf(a.buffer) - ordinalOf(b.buffer),
    );
  }

  /** Of a pending buffer's holds, only some may be pending. */
  isDoneWith(buffer: CommandBuffer): boolean {
    const hold = this.found.get(buffer)?.hold;
    return hold !== undefined && (hold.isPending || buffer.pendingUses.length === 0);
  }

  add(hold: Hold, command: Holder): void {
    if (hold.isPending || !this.found.has(hold.buffer))
      this.found.set(hold.buffer, { hold, command });
  }

  /** An object may fill a whole array, and a draw that uses one element uses those before it too. */
  isWorthVisiting(set: DeviceObject, { binding, element }: DescriptorPlace): boolean {
    this.lowestElements ??= new Map();
    const lowest = this.lowestElements.get(set) ?? new Map<number, number>();
    if (element >= (lowest.get(binding) ?? Infinity)) return false;
    this.lowestElements.set(set, lowest.set(binding, element));
    return true;
  }
}

/** What pending work had of an object when it was destroyed, by a way that later work may share. */
export class LastHold implements Holder {
  constructor(
    private readonly hold: Hold,
    private readonly command: Holder,
  ) {}

  get isCurrent(): boolean {
    return this.command.isCurrent;
  }

  collect(path: readonly DeviceObject[], _descriptor: unknown, search: Search): void {
    const { hold } = this;
    const isPending = hold.buffer.pendingUses.length > 0;
    const through = [...hold.through, ...path.slice(0, -1)];
    search.add({ ...hold, object: path.at(-1) ?? hold.object, through, isPending }, this.command);
  }
}
