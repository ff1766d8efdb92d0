// The recordings that name one object in one manner, and the ways that lead up to them from another.
import type { CallSite, CommandBuffer, DeviceObject } from "../api/views";

/** An element of a set. */
export interface DescriptorPlace {
  readonly binding: number;
  readonly element: number;
}

/** What decides whether a command needs the object that it names, or something which that holds. */
export interface Manner {
  /** The same for manners that decide alike. */
  readonly key: string;
  /** `path` leads from the named object down to the one in question, through `descriptor` if any. */
  needs(path: readonly DeviceObject[], descriptor: DescriptorPlace | undefined): boolean;
  /** Whether the buffer's pending work is known to be done with the object. */
  isDone?(buffer: CommandBuffer): boolean;
}

export const PLAINLY: Manner = { key: "", needs: (_, descriptor) => !descriptor };

export type RecordingBuffer = CommandBuffer & { readonly isAmbiguous: boolean };

/** The first command of a recording to name the object in that manner. */
export interface User {
  readonly buffer: RecordingBuffer;
  readonly call: CallSite;
  /** Rises with each new user, and so along a recording. */
  readonly serial: number;
  older: User | undefined;
  newer: User | undefined;
}

/** Users in all recordings. In a steady frame none is current, which spares every search. */
export const userCount = { current: 0, ever: 0 };

/** A list, since a set may have tens of thousands, and each change to it needs only the newest. */
export class Users {
  oldest: User | undefined = undefined;
  newest: User | undefined = undefined;
  /** A change has made the buffers invalid up to this serial. */
  invalidatedUpTo = 0;

  constructor(readonly manner: Manner) {}

  add(buffer: RecordingBuffer, call: CallSite): User {
    const older = this.newest;
    const user = { buffer, call, serial: ++userCount.ever, older, newer: undefined };
    if (older) older.newer = user;
    else this.oldest = user;
    userCount.current++;
    return (this.newest = user);
  }

  remove({ older, newer }: User): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    userCount.current--;
  }
}

/** How some users come to need an object. */
export interface Way {
  readonly users: Users;
  /** From the object that they name down to the one in question. */
  readonly path: readonly DeviceObject[];
  readonly binding: number | undefined;
  /** Later users do not count. */
  readonly lastSerial: number;
}
