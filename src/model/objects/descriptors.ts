// What descriptor sets hold. The shim has resolved writes, copies and templates into runs.
import { DescriptorType } from "../../vulkan/constants";
import type { DescriptorUpdate } from "../api/calls";
import type { Hold } from "../api/views";
import type { Holder, TrackedObject } from "./object";

export interface Binding {
  readonly number: number;
  readonly type: number;
  readonly count: number;
  readonly flags: number;
  /**
   * Where its descriptors begin among those that are followed. Undefined if a draw need not use
   * them all, or there are too many.
   */
  readonly first: number | undefined;
  readonly immutableSamplers: readonly (TrackedObject | undefined)[] | undefined;
}

/** The details of a set layout. */
export class SetLayout {
  readonly descriptorCount: number;
  readonly withSamplers: readonly Binding[];

  /** By rising number. */
  constructor(readonly bindings: readonly Binding[]) {
    const followed = bindings.filter(({ first }) => first !== undefined);
    this.descriptorCount = followed.reduce((sum, { count }) => sum + count, 0);
    this.withSamplers = followed.filter(({ immutableSamplers }) => immutableSamplers);
  }
}

/** An object is undefined if the descriptor has none, or it is unknown. */
export interface Contents {
  readonly resource: TrackedObject | undefined;
  readonly sampler: TrackedObject | undefined;
}

/** Some descriptors of one binding. Without `written` and `source` they are not followed. */
export interface Run extends DescriptorUpdate {
  readonly set: TrackedObject;
  readonly target: Binding;
  readonly element: number;
  readonly count: number;
  readonly written: readonly Contents[] | undefined;
  /** For a copy. `binding` is an index into the layout. */
  readonly source:
    | {
        readonly set: TrackedObject | undefined;
        readonly binding: number;
        readonly element: number;
      }
    | undefined;
}

export class Descriptor implements Contents, Holder {
  isReplaced = false;

  constructor(
    private readonly set: TrackedObject,
    private readonly binding: number,
    readonly isWritten: boolean,
    readonly resource: TrackedObject | undefined,
    readonly sampler: TrackedObject | undefined,
  ) {
    if (resource && !resource.destroyedBy) resource.addHolder(this);
    if (sampler && !sampler.destroyedBy) sampler.addHolder(this);
  }

  get isCurrent(): boolean {
    return !this.isReplaced && this.set.details !== undefined && this.set.isCurrent;
  }

  collect(path: readonly TrackedObject[], _binding: number | undefined, found: Hold[]): void {
    this.set.collect(path, this.binding, found);
  }
}

/** The details of a set. */
export class Descriptors {
  /** Undefined where nothing was written. */
  private readonly slots: (Descriptor | undefined)[];

  constructor(
    private readonly set: TrackedObject,
    readonly layout: SetLayout,
  ) {
    this.slots = new Array<undefined>(layout.descriptorCount);
    for (const { number, type, first = 0, immutableSamplers = [] } of layout.withSamplers) {
      immutableSamplers.forEach((sampler, index) => {
        const live = sampler?.destroyedBy ? undefined : sampler;
        const isWritten = type === DescriptorType.Sampler;
        this.slots[first + index] = new Descriptor(set, number, isWritten, undefined, live);
      });
    }
  }

  /** Those of the binding with that number. None unless they are followed. */
  of(number: number): (Descriptor | undefined)[] {
    const { first, count = 0 } = this.layout.bindings.find((each) => each.number === number) ?? {};
    return first === undefined ? [] : Array.from(this.slots.slice(first, first + count));
  }

  update({ target, element, count, written, source }: Run): void {
    if (target.first === undefined) return;
    const from = source?.set?.detailsAs(Descriptors);
    const fromBinding = from?.layout.bindings[source?.binding ?? 0];
    for (let index = 0; index < count; index++) {
      const slot = target.first + element + index;
      if (!source || fromBinding?.first === undefined) {
        // What is copied from somewhere that is not followed counts as valid, and holds nothing.
        this.put(target, slot, true, written?.[index]?.resource, written?.[index]?.sampler);
        continue;
      }
      const copied = from?.slots[fromBinding.first + source.element + index];
      const sampler = fromBinding.immutableSamplers ? undefined : copied?.sampler;
      this.put(target, slot, copied?.isWritten ?? false, copied?.resource, sampler);
    }
  }

  private put(
    binding: Binding,
    slot: number,
    isWritten: boolean,
    resource: TrackedObject | undefined,
    givenSampler: TrackedObject | undefined,
  ): void {
    const old = this.slots[slot];
    const sampler = binding.immutableSamplers ? old?.sampler : givenSampler;
    if (old?.isWritten === isWritten && old.resource === resource && old.sampler === sampler)
      return;
    if (old) old.isReplaced = true;
    this.slots[slot] = new Descriptor(this.set, binding.number, isWritten, resource, sampler);
  }
}
