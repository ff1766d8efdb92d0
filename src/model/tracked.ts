import type { ObjectKind, VulkanObject } from "./views";

/** A handle as a map key: a number where that is exact, since bigints are slow to make and hash. */
export type Key = number | bigint;

/** Each class sets these members itself: one constructor for all six would be a slow path in V8. */
export abstract class Tracked implements VulkanObject {
  abstract readonly kind: ObjectKind;
  abstract readonly key: Key;
  /** Names an unnamed object alike in every run, which its handle would not. */
  abstract readonly ordinal: number;
  name: string | undefined;

  get handle(): bigint {
    return BigInt(this.key);
  }

  get label(): string {
    return this.name === undefined
      ? `${this.kind} #${this.ordinal}`
      : `${this.kind} "${this.name}"`;
  }
}
