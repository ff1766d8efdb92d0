// Turns the numbers of a turn into choices. They repeat, so that any list of them will do.

export class Dice {
  private used = 0;

  constructor(private readonly numbers: readonly number[]) {}

  below(count: number): number {
    return (this.numbers[this.used++ % this.numbers.length] ?? 0) % count;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  among<Item>(items: readonly Item[]): Item | undefined {
    return items[this.below(items.length)];
  }
}
