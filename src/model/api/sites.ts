// Where a call came from.

export interface Thread {
  readonly id: number;
  /** Counts threads in the order of their first call. */
  readonly ordinal: number;
  readonly name: string;
}

/** A call that the program made. A finding can point at its source line. */
export interface CallSite {
  readonly command: string;
  /** Its place among all calls but plain `vkCmd*` ones, or 0 if it has none. */
  readonly number: number;
  readonly thread: Thread;
  /** The return address, or 0 if it was not recorded. */
  readonly address: number;
  readonly stack: readonly number[] | undefined;
}
