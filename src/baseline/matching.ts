// Gives each finding a place in an entry of the baseline, as long as the entries have room.
// The checker runs this too, so it imports no schema.
import { CallerIndex, sizeOf } from "./caller-index";
import {
  areSameCallers,
  beginsWith,
  isOpenEnded,
  mayBeSameCallers,
  named,
  type Callers,
} from "../findings/callers";
import { identityKey, type Identity } from "../findings/identity";

/** From a report: what tells a finding from other lines of the same functions, while it stays true. */
export interface Hint {
  readonly line: string;
  readonly message: string;
}

interface Built extends Identity {
  readonly isUnoptimised?: boolean | undefined;
}

/** Excuses a finding on each of its `lines`, or with `ANY_CALLERS` all that fit. */
export interface Excuse extends Built {
  readonly lines?: number | undefined;
  /** In place of `lines`, where no frame is the program's own: how often the mistake may be made. */
  readonly occurrences?: number | undefined;
  readonly hint?: Hint | undefined;
  /** From a report of format 1, which kept one stack for a line: how many callers it may have had. */
  readonly mostCallers?: number | undefined;
}

export type Baseline = readonly Excuse[];

/** A finding of this run. */
export interface Present extends Built {
  readonly hint: Hint;
}

export interface Entry {
  readonly excuse: Excuse;
  readonly key: string;
  /** How many more findings it can take. */
  room: number;
  /** Those that fit it only loosely, and would give way to a better fit. */
  readonly guests: Set<Present>;
}

/** The entries that findings with one identity fit. */
interface Choices {
  readonly forMany: Entry | undefined;
  readonly entries: readonly Entry[];
  /** Those before this one are full, and stay so. */
  firstWithRoom: number;
}

// From the surest sign of which old finding a present one is, to none at all.
const LIKENESSES: readonly ((hint: Hint | undefined) => string)[] = [
  (hint) => `${hint?.line} ${hint?.message}`,
  (hint) => `${hint?.message}`,
  (hint) => `${hint?.line}`,
  () => "",
];

export const excusesMany = ({ from, created }: Identity): boolean =>
  isOpenEnded(from) || isOpenEnded(created);

export function groupBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Undefined if any of the counts is. */
export const totalOf = (counts: readonly (number | undefined)[]): number | undefined =>
  counts.includes(undefined) ? undefined : counts.reduce((sum = 0, count = 0) => sum + count, 0);

const kindOf = ({ id, message }: Identity): string => JSON.stringify([id, message]);

function haveSame(list: "from" | "created", old: Built, now: Built): boolean {
  const compare = old.isUnoptimised && now.isUnoptimised ? areSameCallers : mayBeSameCallers;
  return compare(old[list] ?? [], now[list] ?? []);
}

const isSameMistake = (old: Built, now: Built): boolean =>
  (old.object === undefined || old.object === now.object) &&
  (old.call === undefined || now.call === undefined || old.call === now.call) &&
  haveSame("created", old, now);

/** Format 1 promised no more than the innermost function. */
const neededCallers = ({ from, mostCallers }: Excuse): Callers =>
  mostCallers === undefined ? from : from.slice(0, 1);

const fitsOnce = (old: Excuse, now: Built): boolean =>
  haveSame("from", old, now) ||
  (old.mostCallers !== undefined && beginsWith(now.from, neededCallers(old)));

function fitsAmongMany(old: Excuse, now: Built): boolean {
  if (isOpenEnded(old.from)) return beginsWith(now.from, named(old.from));
  // Not loosely, or what `main` has leaked would excuse the leaks of every function below it.
  return (
    isOpenEnded(old.created) &&
    beginsWith(now.created ?? [], named(old.created ?? [])) &&
    haveSame("from", old, now)
  );
}

/** The entries of one kind. Leaks share their callers, and differ in those of their creation. */
class Shelf {
  private readonly byCallers: CallerIndex<Entry>;
  private readonly byCreation: CallerIndex<Entry>;

  constructor(entries: readonly Entry[]) {
    this.byCallers = new CallerIndex(
      entries,
      ({ excuse }) => excuse.from,
      ({ excuse }) => neededCallers(excuse),
    );
    this.byCreation = new CallerIndex(entries, ({ excuse }) => excuse.created ?? []);
  }

  choicesOf(now: Built): Choices {
    const one = this.byCallers.candidates(now.from);
    const other = this.byCreation.candidates(now.created ?? []);
    const alike = [...new Set((sizeOf(one) <= sizeOf(other) ? one : other).flat())].filter(
      ({ excuse }) => isSameMistake(excuse, now),
    );
    return {
      forMany: alike.find(({ excuse }) => fitsAmongMany(excuse, now)),
      entries: alike.filter(({ excuse }) => fitsOnce(excuse, now)),
      firstWithRoom: 0,
    };
  }
}

/** Entries that count the occurrences of one mistake become one. */
function entriesOf(baseline: Baseline): Entry[] {
  const entries: Entry[] = [];
  for (const [key, alike] of groupBy(baseline, identityKey)) {
    const occurrences = totalOf(alike.map((excuse) => excuse.occurrences));
    const excuses = occurrences ? alike.slice(0, 1).map((one) => ({ ...one, occurrences })) : alike;
    for (const excuse of excuses) {
      // Its count decides, once all its findings are known.
      const room = excuse.occurrences === undefined ? (excuse.lines ?? 1) : Infinity;
      entries.push({ excuse, key, room, guests: new Set() });
    }
  }
  return entries;
}

export class Matching {
  readonly entries: readonly Entry[];
  readonly places = new Map<Present, Entry>();
  private readonly byKey: Map<string, Entry[]>;
  private readonly byKind: Map<string, Entry[]>;
  private readonly shelves = new Map<string, Shelf>();
  private readonly choices = new Map<string, Choices>();
  /** No chain of moves from these ends at an entry with room. */
  private readonly deadEnds = new Set<Choices>();
  /** By line: an entry of format 1 that has a finding there, and excuses more of its callers. */
  private readonly spareCallers = new Map<string, { entry: Entry; left: number }>();

  constructor(baseline: Baseline) {
    this.entries = entriesOf(baseline);
    this.byKey = groupBy(this.entries, ({ key }) => key);
    this.byKind = groupBy(this.entries, ({ excuse }) => kindOf(excuse));
  }

  /** Exact fits go first, so that it is the new finding that is left over. */
  addAll(findings: readonly Present[]): void {
    let left = findings;
    for (const likeness of LIKENESSES) {
      const alike = groupBy(
        this.entries.filter(({ room }) => room > 0).reverse(),
        ({ key, excuse }) => key + likeness(excuse.hint),
      );
      left = left.filter((now) => {
        const entries = alike.get(identityKey(now) + likeness(now.hint)) ?? [];
        const entry = entries.at(-1);
        if (entry) this.take(entry, now);
        if (entry?.room === 0) entries.pop();
        return !entry;
      });
    }
    for (const now of left.filter((now) => !this.joinMany(now))) this.addLoosely(now);
  }

  /** For findings as they come. Undefined if there is no room for it beside those before it. */
  add(now: Present): Entry | undefined {
    const isPlaced = this.addExactly(now) || this.joinMany(now) || this.addLoosely(now);
    return isPlaced ? this.places.get(now) : undefined;
  }

  private addExactly(now: Present): boolean {
    const entries = this.byKey.get(identityKey(now)) ?? [];
    while (entries.at(-1)?.room === 0) entries.pop();
    const entry = entries.at(-1);
    if (entry) this.take(entry, now);
    return entry !== undefined;
  }

  private joinMany(now: Present): boolean {
    const spare = this.spareCallers.get(now.hint.line);
    const entry = spare && spare.left-- > 0 ? spare.entry : this.choicesOf(now).forMany;
    if (!entry) return false;
    entry.room = Math.max(0, entry.room - 1);
    this.places.set(now, entry);
    return true;
  }

  private take(entry: Entry, now: Present): void {
    entry.room--;
    this.places.set(now, entry);
    const { mostCallers } = entry.excuse;
    if (mostCallers === undefined) return;
    const left = Math.max(0, this.spareCallers.get(now.hint.line)?.left ?? 0) + mostCallers - 1;
    this.spareCallers.set(now.hint.line, { entry, left });
  }

  /** A finding may fit several entries, so one that took another's only entry moves over. */
  private addLoosely(newcomer: Present): boolean {
    if (this.joinMany(newcomer)) return true;
    /** For each finding that may have to move: the one that wants its place. */
    const wantedBy = new Map<Present, Present | undefined>([[newcomer, undefined]]);
    const searched = new Set<Choices>();
    for (const now of wantedBy.keys()) {
      const choices = this.choicesOf(now);
      if (searched.has(choices) || this.deadEnds.has(choices)) continue;
      searched.add(choices);
      while (choices.entries[choices.firstWithRoom]?.room === 0) choices.firstWithRoom++;
      const free = choices.entries[choices.firstWithRoom];
      if (free) {
        this.moveUp(now, free, wantedBy);
        return true;
      }
      for (const { guests } of choices.entries)
        for (const guest of guests) if (!wantedBy.has(guest)) wantedBy.set(guest, now);
    }
    for (const choices of searched) this.deadEnds.add(choices);
    return false;
  }

  private moveUp(last: Present, free: Entry, wantedBy: Map<Present, Present | undefined>): void {
    let now: Present | undefined = last;
    for (let entry: Entry | undefined = free; now && entry; now = wantedBy.get(now)) {
      const vacated = this.places.get(now);
      if (vacated?.guests.delete(now)) vacated.room++;
      this.take(entry, now);
      // What one of format 1 has granted cannot be taken back.
      if (entry.excuse.mostCallers === undefined) entry.guests.add(now);
      entry = vacated;
    }
  }

  private choicesOf(now: Built): Choices {
    const [key, kind] = [`${identityKey(now)} ${now.isUnoptimised}`, kindOf(now)];
    const shelf = this.shelves.get(kind) ?? new Shelf(this.byKind.get(kind) ?? []);
    const choices = this.choices.get(key) ?? shelf.choicesOf(now);
    this.shelves.set(kind, shelf);
    this.choices.set(key, choices);
    return choices;
  }
}
