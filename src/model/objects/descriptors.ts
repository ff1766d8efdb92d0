// What descriptor sets hold.
import type { SetBinding } from "../../spirv/static-use";
import { DescriptorType } from "../../vulkan/constants";
import type { DescriptorUpdate } from "../api/calls";
import type { DeviceObject } from "../api/views";
import type { Binding, SetLayout } from "./layouts";
import type { TrackedObject } from "./object";
import type { Holder, Search } from "./search";
import type { DescriptorPlace } from "./users";

/** An object is undefined if the descriptor has none, or it is unknown. */
export interface Contents {
  readonly resource: TrackedObject | undefined;
  readonly sampler: TrackedObject | undefined;
}

/** Some descriptors of one binding. Those that neither `written` nor `source` gives hold nothing. */
export interface Run extends DescriptorUpdate {
  readonly set: TrackedObject;
  readonly target: Binding;
  readonly element: number;
  readonly count: number;
  readonly written: readonly Contents[];
  /** For a copy. */
  readonly source:
    | {
        readonly set: TrackedObject;
        readonly binding: Binding;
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
    for (const { number, type, first, immutableSamplers = [] } of layout.withSamplers) {
      if (first === undefined) continue;
      immutableSamplers.forEach((sampler, index) => {
        const live = sampler?.destroyedBy ? undefined : sampler;
        const isWritten = type === DescriptorType.Sampler;
        this.slots[first + index] = new Descriptor(set, number, index, isWritten, undefined, live);
      });
    }
  }

  /** Those that a shader's variable reaches, and that are followed and not empty. */
  usedBy({ binding, length = 1 }: SetBinding): Descriptor[] {
    const { first, count = 0 } = this.layout.bindingNumbered(binding) ?? {};
    if (first === undefined) return [];
    return this.slots
      .slice(first, first + Math.min(count, length))
      .filter((slot) => slot !== undefined);
  }

  update({ target, element, count, written, source }: Run): void {
    if (target.first === undefined) return;
    const from = source?.set.detailsAs(Descriptors);
    const fromBinding = source?.binding;
    for (let index = 0; index < count; index++) {
      const slot = target.first + element + index;
      if (!source || fromBinding?.first === undefined) {
        // What is copied from somewhere that is not followed counts as valid, and holds nothing.
        this.put(target, slot, true, written[index]?.resource, written[index]?.sampler);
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
