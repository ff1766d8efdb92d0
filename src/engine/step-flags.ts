/** What a step says of its subject beyond its state. The shim sets the same bits. */
export const StepFlag = {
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
  /** The command may name an object that is not there, or draw with such a descriptor. */
  Doubtful: 64,
} as const;
