// Turns the numbers of a turn into choices among what the program has at that point.
import { Dice } from "../dice";
import { isWhole, type Kind, type Thing, type World } from "./world";

export class Choices extends Dice {
  constructor(
    private readonly world: World,
    numbers: readonly number[],
  ) {
    super(numbers);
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
