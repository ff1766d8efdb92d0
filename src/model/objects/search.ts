// Finding the recordings that need an object, by going up from holder to holder.
import type { CommandBuffer, DeviceObject, Hold } from "../api/views";
import { Tracked } from "../basics/tracked";
import type { DescriptorPlace, User, Way } from "./users";

/** An object or a descriptor. */
export interface Holder {
  /** Once false it stays so. Nothing unlinks a holder, which is dropped when the list is tidied. */
  readonly isCurrent: boolean;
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

const ordinalOf = ({ buffer }: Hold): number => (buffer instanceof Tracked ? buffer.ordinal : 0);

const isPending = ({ users }: Way, { buffer }: User): boolean =>
  buffer.pendingUses.length > 0 && !users.manner.isDone?.(buffer);

function holdOf(way: Way, user: User): Hold | never[] {
  const { path, binding } = way;
  const object = path.at(-1);
  if (!object) return [];
  const { buffer, call } = user;
  return {
    buffer,
    object,
    through: path.slice(0, -1),
    binding,
    call,
    isPending: isPending(way, user),
  };
}

/** Of two holds of one buffer: the pending one, or else the earlier command on the same object. */
function isBetter(way: Way, user: User, [otherWay, other]: readonly [Way, User]): boolean {
  if (isPending(way, user) !== isPending(otherWay, other)) return isPending(way, user);
  return way.path[0] === otherWay.path[0] && user.serial < other.serial;
}

export class Search {
  readonly ways: Way[] = [];
  private lowestElements: Map<DeviceObject, Map<number, number>> | undefined = undefined;

  /** One for each buffer, by the age of the buffers. */
  allHolds(): Hold[] {
    return this.holds(() => true);
  }

  /** Of the latest `most` recordings, if there are more. */
  pendingHolds(most: number): Hold[] {
    return this.holds(isPending, most);
  }

  /** Those of the buffers that no earlier change on these ways has invalidated. This one is about to. */
  takeValidHolds(): Hold[] {
    const holds = this.holds(() => true, Infinity, true);
    for (const { users, lastSerial } of this.ways)
      users.invalidatedUpTo = Math.max(users.invalidatedUpTo, lastSerial);
    return holds;
  }

  /** An object may fill a whole array, and a draw that uses one element uses those before it too. */
  isWorthVisiting(set: DeviceObject, { binding, element }: DescriptorPlace): boolean {
    this.lowestElements ??= new Map();
    const lowest = this.lowestElements.get(set) ?? new Map<number, number>();
    if (element >= (lowest.get(binding) ?? Infinity)) return false;
    this.lowestElements.set(set, lowest.set(binding, element));
    return true;
  }

  private holds(
    isWanted: (way: Way, user: User) => boolean,
    most = Infinity,
    skipsInvalid = false,
  ): Hold[] {
    const found = new Map<CommandBuffer, readonly [Way, User]>();
    for (const way of this.ways) {
      const floor = skipsInvalid ? way.users.invalidatedUpTo : 0;
      let user = way.users.newest;
      for (; user && user.serial > floor && found.size < most; user = user.older) {
        if (user.serial > way.lastSerial || user.buffer.isAmbiguous || !isWanted(way, user))
          continue;
        const other = found.get(user.buffer);
        if (!other || isBetter(way, user, other)) found.set(user.buffer, [way, user]);
      }
    }
    return [...found.values()]
      .flatMap(([way, user]) => holdOf(way, user))
      .sort((a, b) => ordinalOf(a) - ordinalOf(b));
  }
}

/** A way by which pending work had an object when that was destroyed, and which later work may share. */
export class LastWay implements Holder {
  constructor(private readonly way: Way) {}

  get isCurrent(): boolean {
    const { users, lastSerial } = this.way;
    return (users.oldest?.serial ?? Infinity) <= lastSerial;
  }

  collect(path: readonly DeviceObject[], _descriptor: unknown, search: Search): void {
    search.ways.push({ ...this.way, path: [...this.way.path.slice(0, -1), ...path] });
  }
}
