// Turns the numbers of a turn into choices among what the program has at that point.
import { isWhole, type Kind, type Thing, type World } from "./world";

export class Choices {
  private used = 0;

  constructor(
    private readonly world: World,
    private readonly numbers: readonly number[],
  ) {}

  private next(): number {
    return this.numbers[this.used++ % this.numbers.length] ?? 0;
  }

  oneIn(count: number): boolean {
    return this.next() % count === 0;
  }

  among<Item>(items: readonly Item[]): Item | undefined {
    return items[this.next() % items.length];
  }

  /** Mostly one of the newest, so that objects are shared. */
  whole(kind: Kind): Thing | undefined {
    return this.among(
      this.world.things.filter((thing) => thing.kind === kind && isWhole(thing)).slice(-3),
    );
  }

  /** Now and then one that is dead, or holds something dead. */
  named(kind: Kind): Thing | undefined {
    const broken = this.world.things.filter(
      (thing) => thing.kind === kind && !thing.superseded && !isWhole(thing),
    );
    return (this.oneIn(5) ? this.among(broken) : undefined) ?? this.whole(kind);
  }
}
