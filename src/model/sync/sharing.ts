/** An export or an import, after which a payload can be awaited and signalled out of sight. */
export type Sharing =
  /** The payload lasts as long as the object. */
  | "permanent import"
  /** Until the next reset of a fence, or wait on a semaphore. Then its own payload is back. */
  | "temporary import"
  /** Of the payload itself. */
  | "export"
  /** Of one signal, as a sync fd. That counts as a reset of a fence, or a wait on a semaphore. */
  | "export of a signal";
