// The first command of a recording to name an object.
import type { CallSite, CommandBuffer, DeviceObject, Hold } from "../api/views";
import type { AddressRange, AddressSpace } from "./addresses";
import { Descriptors } from "./descriptors";
import type { TrackedObject } from "./object";
import type { Program } from "./programs";
import { QueryReads } from "./queries";
import type { DescriptorPlace, Holder, Search } from "./search";

/** What else decides whether a command needs the object. */
export type Manner =
  | { readonly as: "queries"; readonly first: number; readonly count: number }
  | { readonly as: "address"; readonly range: AddressRange; readonly space: AddressSpace }
  /** A draw, which needs only those descriptors of the set that its program uses. */
  | { readonly as: "draw"; readonly program: Program; readonly setNumber: number };

export class Naming implements Holder {
  isCurrent = true;
  readonly isCommand = true;

  constructor(
    private readonly buffer: CommandBuffer & { readonly isAmbiguous: boolean },
    readonly object: TrackedObject,
    private readonly manner: Manner | undefined,
    private readonly call: CallSite,
  ) {}

  collect(
    path: readonly DeviceObject[],
    descriptor: DescriptorPlace | undefined,
    search: Search,
  ): void {
    const object = path.at(-1);
    if (!object || this.buffer.isAmbiguous || search.isDoneWith(this.buffer)) return;
    if (this.reaches(descriptor, path[1]) && !this.hasStandIn(object))
      search.add(this.holdOn(object, path.slice(0, -1), descriptor?.binding), this);
  }

  /** All that it holds, however indirectly. */
  list(): Hold[] {
    const { manner, object } = this;
    const from = (held: TrackedObject, through: TrackedObject[], binding?: number): Hold[] =>
      held.isAmbiguous
        ? []
        : [
            this.holdOn(held, through, binding),
            ...held.holds.flatMap((next) => from(next, [...through, held], binding)),
          ];
    if (manner?.as !== "draw") return from(object, []);
    return manner.program
      .usesIn(manner.setNumber)
      .flatMap((use) =>
        (object.detailsAs(Descriptors)?.usedBy(use) ?? [])
          .flatMap((descriptor) => [
            use.isSampler ? undefined : descriptor?.resource,
            descriptor?.sampler,
          ])
          .flatMap((held) => (held ? from(held, [object], use.binding) : [])),
      );
  }

  /** `content` is the object in that descriptor. */
  private reaches(descriptor: DescriptorPlace | undefined, content?: DeviceObject): boolean {
    const { manner } = this;
    if (manner?.as !== "draw" || !descriptor) return manner?.as !== "draw" && !descriptor;
    return manner.program.uses.some(
      ({ set, binding, length = 1, isSampler }) =>
        set === manner.setNumber &&
        binding === descriptor.binding &&
        descriptor.element < length &&
        (!isSampler || content?.type === "VkSampler"),
    );
  }

  private holdOn(
    object: DeviceObject,
    through: readonly DeviceObject[],
    binding: number | undefined,
  ): Hold {
    const { buffer } = this;
    const isPending = buffer.pendingUses.length > 0 && !this.wasReadBack();
    return { buffer, object, through, binding, call: this.call, isPending };
  }

  /** Whether another buffer will still cover its addresses without that object. */
  private hasStandIn(object: DeviceObject): boolean {
    return (
      this.manner?.as === "address" &&
      this.manner.space
        .covering(this.manner.range)
        .some(
          (other) =>
            other !== object && !other.holds.some((held) => held === object) && !other.lost,
        )
    );
  }

  private wasReadBack(): boolean {
    const reads = this.object.detailsAs(QueryReads);
    if (!reads) return false;
    const { first = 0, count = 0 } = this.manner?.as === "queries" ? this.manner : {};
    return this.buffer.pendingUses.every(({ submission }) =>
      reads.cover(first, count, submission.call.number),
    );
  }
}
