import type { ObjectKind, VulkanObject } from "./views";

/** A handle as a map key: a number where that is exact, since bigints are slow to make and hash. */
export type Key = number | bigint;

export abstract class Tracked implements VulkanObject {
  abstract readonly kind: ObjectKind;
  name: string | undefined = undefined;

  /** `ordinal` names an unnamed object alike in every run, which its handle would not. */
  constructor(
    readonly key: Key,
    readonly ordinal: number,
  ) {}

  get handle(): bigint {
    return BigInt(this.key);
  }

  get label(): string {
    return this.name === undefined
      ? `${this.kind} #${this.ordinal}`
      : `${this.kind} "${this.name}"`;
  }
}
