// Set layouts and pipeline layouts.
import type { SetBinding } from "../../spirv/static-use";
import { DescriptorType } from "../../vulkan/constants";
import { BindingMask } from "../../vulkan/descriptor-types";
import type { TrackedObject } from "./object";

interface BindingInfo {
  readonly number: number;
  readonly type: number;
  readonly count: number;
  readonly flags: number;
  /** An element is undefined if its handle was not live. */
  readonly immutableSamplers: readonly (TrackedObject | undefined)[] | undefined;
}

export interface Binding extends BindingInfo {
  /** Where its descriptors begin among those that are followed. Undefined if a draw need not use them. */
  readonly first: number | undefined;
}

/** Consecutive descriptors of one binding. */
export interface Stretch {
  readonly target: Binding;
  readonly element: number;
  readonly count: number;
  /** How many descriptors of the same write or copy come before. */
  readonly done: number;
}

const isAlwaysUsed = ({ type, count, flags }: BindingInfo): boolean =>
  type !== DescriptorType.InlineUniformBlock &&
  !(flags & (count > 1 ? BindingMask.OptionalArray : BindingMask.OptionalSingle));

/** The details of a set layout. */
export class SetLayout {
  /** By rising number. */
  readonly bindings: readonly Binding[];
  readonly withSamplers: readonly Binding[];
  /** Its immutable samplers, each once. */
  readonly samplers: readonly TrackedObject[];
  private knownDefinition: string | undefined = undefined;

  constructor(
    infos: readonly BindingInfo[],
    readonly isForPush: boolean,
  ) {
    let followed = 0;
    this.bindings = infos
      .toSorted((a, b) => a.number - b.number)
      .map((info) => {
        const first = isAlwaysUsed(info) ? followed : undefined;
        if (first !== undefined) followed += info.count;
        const { number, type, count, flags, immutableSamplers } = info;
        return { number, type, count, flags, immutableSamplers, first };
      });
    this.withSamplers = this.bindings.filter(({ immutableSamplers }) => immutableSamplers);
    const all = this.withSamplers.flatMap(({ immutableSamplers = [] }) => immutableSamplers);
    this.samplers = all.length > 0 ? [...new Set(all)].filter((each) => each !== undefined) : [];
  }

  /** Equal for identically defined layouts, and for some others. */
  get definition(): string {
    return (this.knownDefinition ??= this.bindings
      .filter(({ count }) => count > 0)
      .map(({ number, type, count }) => `${number} ${type} ${count}`)
      .join());
  }

  bindingNumbered(number: number): Binding | undefined {
    const binding = this.bindings[this.indexFrom(number)];
    return binding?.number === number ? binding : undefined;
  }

  /**
   * Whether a draw certainly needs all of a valid descriptor there. Of an array it may read only some
   * elements, and of a combined descriptor only the sampler.
   */
  isRequiredBy({ binding, isSampler }: SetBinding): boolean {
    const { first, count, type } = this.bindingNumbered(binding) ?? {};
    return (
      first !== undefined &&
      count === 1 &&
      !(isSampler && type === DescriptorType.CombinedImageSampler)
    );
  }

  /** Where those descriptors lie. What does not fit in one binding runs over into the next. */
  stretches(binding: number, firstElement: number, total: number): Stretch[] {
    const found: Stretch[] = [];
    let element = firstElement;
    for (let index = this.indexFrom(binding), done = 0; done < total; index++) {
      const target = this.bindings[index];
      if (!target) break;
      const count = Math.min(total - done, target.count - element);
      if (count > 0) {
        found.push({ target, element, count, done });
        done += count;
      }
      element = Math.max(0, element - target.count);
    }
    return found;
  }

  /** Of the first binding with at least that number. */
  private indexFrom(number: number): number {
    let low = 0;
    for (let high = this.bindings.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((this.bindings[middle]?.number ?? 0) < number) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The one set of a pipeline layout that is pushed. */
export interface PushSet {
  readonly number: number;
  readonly layout: SetLayout;
}

/** The details of a pipeline layout. */
export class PipelineLayout {
  /** The immutable ones, in a list for each set that has some. Many layouts may share such a list. */
  readonly samplers: (readonly TrackedObject[])[] = [];
  readonly push: PushSet | undefined = undefined;

  /** A set's layout is undefined if it is null or unknown. */
  constructor(sets: readonly (SetLayout | undefined)[]) {
    for (const [number, layout] of sets.entries()) {
      if (layout?.samplers.length) this.samplers.push(layout.samplers);
      if (layout?.isForPush) this.push ??= { number, layout };
    }
  }

  pushLayoutAt(set: number): SetLayout | undefined {
    return this.push?.number === set ? this.push.layout : undefined;
  }
}
