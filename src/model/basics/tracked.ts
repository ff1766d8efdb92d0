import type { CallSite, ObjectKind, VulkanObject } from "../api/views";

/** A handle as a map key: a number where that is exact, since bigints are slow to make and hash. */
export type Key = number | bigint;

/** A call's site, with its place in the log. */
export interface Site extends CallSite {
  readonly order: number;
}

/** Each class sets these members itself: one constructor for all six would be a slow path in V8. */
export abstract class Tracked implements VulkanObject {
  abstract readonly kind: ObjectKind;
  abstract readonly key: Key;
  /** Names an unnamed object alike in every run, which its handle would not. */
  abstract readonly ordinal: number;
  /** Its handle has stood for two objects at once, so nothing is known for sure. See twins.ts. */
  abstract readonly isAmbiguous: boolean;
  abstract name: string | undefined;

  get handle(): bigint {
    return BigInt(this.key);
  }

  get label(): string {
    return this.name === undefined
      ? `${this.kind} #${this.ordinal}`
      : `${this.kind} "${this.name}"`;
  }
}
