// What can be wrong with a call's use of a semaphore. src/engine/semaphore-faults.ts finds these.
import type { CallSite, Queue, Semaphore, Submission } from "./views";

/** An earlier wait or signal. One in the call that is being judged has no submission yet. */
export interface SemaphoreEvent {
  readonly action: "wait" | "signal";
  readonly call: CallSite;
  /** Both are undefined for an acquire, an export and a signal from the host. */
  readonly queue: Queue | undefined;
  readonly submission: Submission | undefined;
  readonly value: bigint | undefined;
}

/** A present that may still be waiting on a semaphore. */
export interface Present {
  readonly call: CallSite;
  readonly imageIndex: number;
}

/** A queue's wait for a value that no call has promised to signal. */
export interface UnpromisedWait {
  readonly call: CallSite;
  readonly semaphore: Semaphore;
  readonly value: bigint;
}

/** By kind, what a fault has beyond its place. */
export interface FaultDetails {
  "wrong type": unknown;
  "no values": unknown;
  "uneven values": { valueCount: number; semaphoreCount: number };
  "signalled twice": { earlier: SemaphoreEvent };
  "held by a present": { present: Present };
  "no signal": { lastWait: SemaphoreEvent | undefined };
  "awaited elsewhere": { lastWait: SemaphoreEvent };
  "signal blocked": { signal: SemaphoreEvent; blocker: UnpromisedWait };
  "in use": { use: SemaphoreEvent };
  /** The counter is at least `passed` by then. `earlier` says why, unless it is the initial value. */
  "not rising": { value: bigint; passed: bigint; earlier: SemaphoreEvent | undefined };
  "below its own wait": { value: bigint; awaited: bigint };
  "overtakes a signal": { value: bigint; pending: SemaphoreEvent };
  "too far": { value: bigint; other: bigint };
}

export interface FaultPlace {
  readonly semaphore: Semaphore;
  /** "other" for a call that only names it. */
  readonly action: "wait" | "signal" | "other";
  /** The path of the parameter. */
  readonly at: string;
}

export type SemaphoreFault<Kind extends keyof FaultDetails = keyof FaultDetails> = {
  [K in Kind]: FaultPlace & { readonly kind: K } & Readonly<FaultDetails[K]>;
}[Kind];
