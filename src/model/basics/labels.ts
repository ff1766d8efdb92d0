export interface Label {
  readonly name: string;
  /** Four floats, as their bits. */
  readonly color: readonly number[];
}

const DEEPEST = 63;

/** The debug labels that are open on a queue or in a command buffer. */
export class Labels {
  private readonly open: Label[] = [];
  depth = 0;
  private inserted: Label | undefined;

  begin(label: Label): void {
    this.inserted = undefined;
    if (this.depth++ < DEEPEST) this.open.push(label);
  }

  end(): void {
    this.inserted = undefined;
    if (this.depth > 0 && --this.depth < DEEPEST) this.open.pop();
  }

  insert(label: Label): void {
    this.inserted = label;
  }

  oldestFirst(): Label[] {
    return [...this.open, ...(this.inserted ? [this.inserted] : [])];
  }
}
