// Narrows down which lists of callers `mayBeSameCallers` as a given one, without trying them all.
import { CONVINCING_CALLERS, named, splitCaller, type Callers } from "../findings/callers";
import { UNKNOWN_FUNCTION } from "../findings/identity";

const ANY = "*";

function partsOf(caller: string): { name: string; outer: string | undefined; file: string } {
  const [whole, file = ""] = splitCaller(caller);
  const words = whole.split("::");
  return { name: words.at(-1) ?? "", outer: words.at(-2), file };
}

const crossed = (names: readonly string[], files: readonly string[]): string[] =>
  names.flatMap((name) => files.map((file) => `${name} ${file}`));

// A name may have lost its class, a caller may have no file, and an unknown function may be any.
// Two callers that may be the same have a key in common, one from each of these two functions.
function keysToFile(caller: string): string[] {
  const { name, outer, file } = partsOf(caller);
  const names = outer === undefined ? [name] : [`${outer}::${name}`, `${ANY}::${name}`];
  return crossed([...names, ANY], [file, ANY]);
}

function keysToSeek(caller: string): string[] {
  const { name, outer = ANY, file } = partsOf(caller);
  const names = name === UNKNOWN_FUNCTION ? [ANY] : [name, `${outer}::${name}`, UNKNOWN_FUNCTION];
  return crossed(names, file === "" ? [ANY] : [file, ""]);
}

/** For a list to lie within another, each of these must be in that. */
const required = (callers: Callers): Callers => named(callers).slice(0, CONVINCING_CALLERS);

export const sizeOf = (lists: readonly (readonly unknown[])[]): number =>
  lists.reduce((sum, { length }) => sum + length, 0);

function least<Item>(items: readonly Item[], measure: (item: Item) => number): Item | undefined {
  const measures = items.map(measure);
  return items[measures.indexOf(Math.min(...measures))];
}

function addTo<Item>(lists: Map<string, Item[]>, keys: readonly string[], item: Item): void {
  for (const key of keys) {
    const list = lists.get(key);
    if (!list) lists.set(key, [item]);
    else if (list.at(-1) !== item) list.push(item);
  }
}

export class CallerIndex<Item> {
  private readonly byEachCaller = new Map<string, Item[]>();
  private readonly byRarestCaller = new Map<string, Item[]>();
  private readonly withoutCallers: Item[] = [];

  constructor(
    private readonly items: readonly Item[],
    callersOf: (item: Item) => Callers,
    /** Those that a list needs to have, if they are not all of the item's. */
    neededOf = callersOf,
  ) {
    const uses = new Map<string, Item[]>();
    for (const item of items) {
      const callers = named(callersOf(item));
      addTo(uses, callers, item);
      addTo(this.byEachCaller, callers.flatMap(keysToFile), item);
    }
    for (const item of items) {
      const rarest = least(required(neededOf(item)), (caller) => uses.get(caller)?.length ?? 0);
      if (rarest === undefined) this.withoutCallers.push(item);
      else addTo(this.byRarestCaller, keysToFile(rarest), item);
    }
  }

  /** Every item that may fit is in one of these lists. */
  candidates(callers: Callers): (readonly Item[])[] {
    const keys = named(callers).map(keysToSeek);
    const seek = (lists: Map<string, Item[]>, wanted: readonly string[]): Item[][] =>
      wanted.map((key) => lists.get(key) ?? []);
    const having = keys.slice(0, CONVINCING_CALLERS).map((each) => seek(this.byEachCaller, each));
    const longer = least(having, sizeOf) ?? [this.items];
    return [...longer, ...seek(this.byRarestCaller, keys.flat()), this.withoutCallers];
  }
}
