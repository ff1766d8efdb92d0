// What one recording holds. Most recordings are discarded before anything that they hold changes, so
// their commands' names are kept as they came, and turned into namings only when a question needs them.
import { Roster, type Seat } from "../basics/collections";
import type { Naming } from "./namings";

export interface UnreadNames {
  /** Each object as it was when it was named, unless it has gone since. */
  read(): readonly Naming[];
  release(): void;
}

/** The recordings of a device that have unread names. */
export class Backlog {
  readonly waiting = new Roster<Holdings>(seatOf);

  readAll(): void {
    while (this.waiting.last) this.waiting.last.read();
  }
}

const seatOf = (holdings: Holdings): Seat => holdings;

export class Holdings implements Seat {
  index = -1;
  unread: UnreadNames | undefined = undefined;
  private namings: Naming[] | undefined = undefined;

  constructor(private readonly backlog: Backlog) {}

  defer(unread: UnreadNames): void {
    this.unread = unread;
    this.backlog.waiting.add(this);
  }

  /** Returns all its namings, which their objects now know of. */
  read(): readonly Naming[] {
    const namings = (this.namings ??= []);
    for (const naming of this.unread?.read() ?? []) {
      namings.push(naming);
      naming.object.addHolder(naming);
    }
    this.dropUnread();
    return namings;
  }

  discard(): void {
    this.dropUnread();
    if (this.namings) for (const naming of this.namings) naming.isCurrent = false;
  }

  private dropUnread(): void {
    this.unread?.release();
    this.unread = undefined;
    this.backlog.waiting.delete(this);
  }
}
