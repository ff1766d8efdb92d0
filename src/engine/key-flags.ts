/** The bits of a cache key, which the shim sets alike. `KeyFlags` in key.ts says what each means. */
export const KeyFlag = {
  Pending: 1,
  Repeated: 2,
  Protected: 4,
  Executed: 8,
  FromOtherPool: 16,
  OverBudget: 32,
  /** The shim never sets this one: it asks whenever that may be so. */
  Fault: 64,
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
