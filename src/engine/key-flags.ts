/** What a key says of its subject beyond its state. The shim sets the same bits. */
export const KeyFlag = {
  /** Work that is not known to have finished may need it, or without a subject what the call names. */
  Pending: 1,
  /** The call has named it before, or the buffer that executes it has. */
  Repeated: 2,
  /** It is in a protected batch. */
  Protected: 4,
  /** A submitted buffer executes it. */
  Executed: 8,
  /** It is not from the pool that the call names. */
  FromOtherPool: 16,
  /** The call takes the pool past its budget of live buffers. */
  OverBudget: 32,
  /**
   * Something is wrong that no state id shows: with a handle, a semaphore, a count of labels, the
   * order of several buffers, or what a device leaves behind. The shim asks whenever that may be so.
   */
  Doubtful: 64,
} as const;

/** What the shim needs to know of an object's state, to make the keys of the calls that name it. */
export const Trait = {
  /** Several primaries may execute the buffer. */
  Shareable: 1,
  /** It has an action, a synchronisation command or a pass. */
  HasWork: 2,
  /** It suspends or resumes a pass, so its place among other buffers matters. */
  Chained: 4,
  /** A fence, or a binary semaphore's own payload, is signalled or is going to be. */
  Signalled: 8,
  /** The rest are a semaphore's. */
  Shared: 16,
  TemporaryImport: 32,
  HeldByPresent: 64,
  /** The buffer is usable, and leaves any primary that has it when another executes it. */
  Exclusive: 128,
} as const;
