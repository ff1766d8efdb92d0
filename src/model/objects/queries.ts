// Reading a query's result proves that the pool is no longer needed for it, though not that its
// command buffer has finished.

/** Later queries count as read with any other. */
const FOLLOWED_QUERIES = 1 << 16;

/** The details of a query pool whose results have been read. All values are call numbers. */
export class QueryReads {
  private latest = 0;
  private byQuery = new Float64Array(0);

  note(first: number, count: number, call: number): void {
    const end = Math.min(first + count, FOLLOWED_QUERIES);
    if (end > this.byQuery.length) {
      const larger = new Float64Array(Math.max(end, 2 * this.byQuery.length));
      larger.set(this.byQuery);
      this.byQuery = larger;
    }
    this.byQuery.fill(call, first, end);
    this.latest = call;
  }

  /** With a count of 0, any read will do. */
  cover(first: number, count: number, since: number): boolean {
    const end = Math.min(first + count, FOLLOWED_QUERIES);
    for (let query = first; query < end; query++)
      if ((this.byQuery[query] ?? 0) <= since) return false;
    return this.latest > since;
  }
}
