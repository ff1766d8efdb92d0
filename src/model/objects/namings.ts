// The first command of a recording to name an object. It is that command's site as well, since a
// frame may have thousands of these.
import type { CallSite, CommandBuffer, Hold, Thread } from "../api/views";
import type { AddressRange, AddressSpace } from "./addresses";
import { Descriptors } from "./descriptors";
import type { Holder, TrackedObject } from "./object";
import type { Program } from "./programs";
import { QueryReads } from "./queries";

/** What else decides whether a command needs the object. */
export type Manner =
  | { readonly as: "queries"; readonly first: number; readonly count: number }
  | { readonly as: "address"; readonly range: AddressRange; readonly space: AddressSpace }
  /** A draw, which needs only those descriptors of the set that its program uses. */
  | { readonly as: "draw"; readonly program: Program; readonly setNumber: number };

export class Naming implements Holder, CallSite {
  isCurrent = true;
  readonly number = 0;

  constructor(
    private readonly buffer: CommandBuffer & { readonly isAmbiguous: boolean },
    readonly object: TrackedObject,
    private readonly manner: Manner | undefined,
    readonly command: string,
    readonly thread: Thread,
    readonly address: number,
    readonly stack: readonly number[] | undefined,
  ) {}

  collect(path: readonly TrackedObject[], binding: number | undefined, found: Hold[]): void {
    const { manner } = this;
    const object = path.at(-1);
    const isNeeded =
      manner?.as === "draw"
        ? manner.program.uses.some((use) => use.set === manner.setNumber && use.binding === binding)
        : binding === undefined;
    if (!object || !isNeeded || this.buffer.isAmbiguous || this.hasStandIn(object)) return;
    found.push(this.holdOn(object, path.slice(0, -1), binding));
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
      .bindingsIn(manner.setNumber)
      .flatMap((binding) =>
        (object.detailsAs(Descriptors)?.of(binding) ?? [])
          .flatMap((descriptor) => [descriptor?.resource ?? [], descriptor?.sampler ?? []].flat())
          .flatMap((held) => from(held, [object], binding)),
      );
  }

  private holdOn(
    object: TrackedObject,
    through: readonly TrackedObject[],
    binding: number | undefined,
  ): Hold {
    const { buffer } = this;
    const isPending = buffer.pendingUses.length > 0 && !this.wasReadBack();
    return { buffer, object, through, binding, call: this, isPending };
  }

  /** Whether another buffer will still cover its addresses without that object. */
  private hasStandIn(object: TrackedObject): boolean {
    return (
      this.manner?.as === "address" &&
      this.manner.space
        .covering(this.manner.range)
        .some((other) => other !== object && !other.holds.includes(object) && !other.lost)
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
