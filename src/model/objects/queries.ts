// Reading a query's result proves that the pool is no longer needed for it, though not that its
// command buffer has finished.

/** The queries from `first` up to the next run, and the number of the call that last read them, or 0. */
interface Run {
  readonly first: number;
  readonly call: number;
}

/** The details of a query pool whose results have been read. */
export class QueryReads {
  private latest = 0;
  private readonly runs: Run[] = [{ first: 0, call: 0 }];

  note(first: number, count: number, call: number): void {
    this.latest = call;
    if (count === 0) return;
    const end = first + count;
    const [from, to] = [this.runOf(first - 1) + 1, this.runOf(end)];
    const rest = { first: end, call: this.runs[to]?.call ?? 0 };
    this.runs.splice(from, to + 1 - from, { first, call }, rest);
  }

  /** Whether all were read after the call with that number. With a count of 0, any read will do. */
  cover(first: number, count: number, since: number): boolean {
    return count === 0
      ? this.latest > since
      : this.runsOf(first, count).every(({ call }) => call > since);
  }

  /** The same for at least one of them. */
  touch(first: number, count: number, since: number): boolean {
    return count === 0
      ? this.latest > since
      : this.runsOf(first, count).some(({ call }) => call > since);
  }

  private runsOf(first: number, count: number): Run[] {
    return this.runs.slice(this.runOf(first), this.runOf(first + count - 1) + 1);
  }

  /** The index of the run that has the query. */
  private runOf(query: number): number {
    let low = 0;
    for (let high = this.runs.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (Number(this.runs[middle]?.first) > query) high = middle;
      else low = middle + 1;
    }
    return low - 1;
  }
}
