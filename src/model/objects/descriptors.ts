// What descriptor sets hold. The shim has resolved writes, copies and templates into runs.
import type { SetBinding } from "../../spirv/static-use";
import { DescriptorType } from "../../vulkan/constants";
import type { DescriptorUpdate } from "../api/calls";
import type { DeviceObject } from "../api/views";
import type { TrackedObject } from "./object";
import type { DescriptorPlace, Holder, Search } from "./search";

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

export class Descriptor implements Contents, DescriptorPlace, Holder {
  isReplaced = false;

  constructor(
    private readonly set: TrackedObject,
    readonly binding: number,
    readonly element: number,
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

  collect(path: readonly DeviceObject[], _descriptor: unknown, search: Search): void {
    if (search.isWorthVisiting(this.set, this)) this.set.collect(path, this, search);
  }
}

/** The details of a set. */
export class Descriptors {
  /** Undefined where nothing was written. */
  private readonly slots: (Descriptor | undefined)[] = [];

  constructor(
    private readonly set: TrackedObject,
    readonly layout: SetLayout,
  ) {
    for (const { number, type, first = 0, immutableSamplers = [] } of layout.withSamplers) {
      immutableSamplers.forEach((sampler, index) => {
        const live = sampler?.destroyedBy ? undefined : sampler;
        const isWritten = type === DescriptorType.Sampler;
        this.slots[first + index] = new Descriptor(set, number, index, isWritten, undefined, live);
      });
    }
  }

  /** Those that a shader's variable reaches. None unless they are followed. */
  usedBy({ binding, length = 1 }: SetBinding): (Descriptor | undefined)[] {
    const { first, count = 0 } = this.bindingNumbered(binding) ?? {};
    if (first === undefined) return [];
    return Array.from({ length: Math.min(count, length) }, (_, index) => this.slots[first + index]);
  }

  /**
   * Whether a draw certainly needs all of a valid descriptor there. Of an array it may read only some
   * elements, and of a combined descriptor only the sampler.
   */
  isSingle({ binding, isSampler }: SetBinding): boolean {
    const { first, count, type } = this.bindingNumbered(binding) ?? {};
    return (
      first !== undefined &&
      count === 1 &&
      !(isSampler && type === DescriptorType.CombinedImageSampler)
    );
  }

  private bindingNumbered(number: number): Binding | undefined {
    return this.layout.bindings.find((each) => each.number === number);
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
    this.slots[slot] = new Descriptor(
      this.set,
      binding.number,
      slot - (binding.first ?? 0),
      isWritten,
      resource,
      sampler,
    );
  }
}
