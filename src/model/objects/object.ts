// A device's object, and the one relation between objects: which holds which.
import type { ObjectType } from "../../vulkan/objects";
import type { CallSite, DeviceObject, Hold } from "../api/views";
import { Tracked, type Key, type Site } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import { LastHold, Search, currentNamings, type DescriptorPlace, type Holder } from "./search";

const NONE: never[] = [];
const FEWEST_BEFORE_TIDYING = 8;

const isCurrent = (holder: Holder): boolean => holder.isCurrent;

export class TrackedObject extends Tracked implements DeviceObject, Holder, MayHaveTwins {
  name: string | undefined = undefined;
  twins = 0;
  isAmbiguous = false;
  destroyedBy: CallSite | undefined = undefined;
  parent: TrackedObject | undefined = undefined;
  /** Its parent among them. */
  holds: readonly TrackedObject[] = NONE;
  /** By type, one of the classes in this folder. */
  details: object | undefined = undefined;
  private holders: Holder[] = NONE;
  private tidyAt = FEWEST_BEFORE_TIDYING;

  constructor(
    readonly objectType: ObjectType,
    readonly key: Key,
    readonly ordinal: number,
    readonly createdBy: Site,
  ) {
    super();
  }

  get kind(): string {
    return this.objectType.kind;
  }

  get type(): string {
    return this.objectType.name;
  }

  /** One that was destroyed under pending work goes on holding, so that each mistake is reported. */
  get isCurrent(): boolean {
    return !this.destroyedBy || (this.holders !== NONE && this.holders.some(isCurrent));
  }

  get heldBy(): readonly Hold[] {
    return this.search()?.holds ?? NONE;
  }

  /** Among the recordings whose names the shim has told. Undefined if nothing at all holds it. */
  search(): Search | undefined {
    if (currentNamings.count === 0 || !this.holders.some(isCurrent)) return undefined;
    const search = new Search();
    this.collect(NONE, undefined, search);
    return search;
  }

  /** The live ones. */
  get children(): TrackedObject[] {
    return this.holders.filter(
      (holder): holder is TrackedObject =>
        holder instanceof TrackedObject && holder.parent === this && !holder.destroyedBy,
    );
  }

  /** Itself if it was destroyed, or else the first such that it holds, however indirectly. */
  get lost(): TrackedObject | undefined {
    if (this.isAmbiguous) return undefined;
    if (this.destroyedBy) return this;
    for (const { lost } of this.holds) if (lost) return lost;
    return undefined;
  }

  /** Its details, if they are of that class and certainly its own. */
  detailsAs<T>(type: abstract new (...parts: never[]) => T): T | undefined {
    return !this.isAmbiguous && this.details instanceof type ? this.details : undefined;
  }

  hold(held: TrackedObject): void {
    this.holds = this.holds.length === 0 ? [held] : [...this.holds, held];
    held.addHolder(this);
  }

  addHolder(holder: Holder): void {
    if (this.holders.length >= this.tidyAt) this.tidy();
    // A literal has room for just one, where a push would reserve seventeen.
    if (this.holders.length === 0) this.holders = [holder];
    else this.holders.push(holder);
  }

  /** Among many holders a short-lived one would otherwise last until the next tidying. */
  private dropIfNewest(holder: Holder): void {
    const { holders } = this;
    if (holders.length > 1 && holders[holders.length - 1] === holder) holders.pop();
  }

  tidy(): void {
    this.holders = this.holders.filter(isCurrent);
    this.tidyAt = Math.max(FEWEST_BEFORE_TIDYING, 2 * this.holders.length);
  }

  collect(
    path: readonly DeviceObject[],
    descriptor: DescriptorPlace | undefined,
    search: Search,
  ): void {
    if (this.isAmbiguous || this.holders.length === 0) return;
    if (!this.holders.every(isCurrent)) this.tidy();
    const longer = [this, ...path];
    // Commands first, since their place among the rest depends on when the shim told of them.
    for (const holder of this.holders)
      if (holder.isCommand) holder.collect(longer, descriptor, search);
    for (const holder of this.holders)
      if (!holder.isCommand) holder.collect(longer, descriptor, search);
  }

  /** `search` is what `search()` gave just before. */
  end(call: CallSite, search: Search | undefined): void {
    this.destroyedBy = call;
    const pending = search ? [...search.found.values()].filter(({ hold }) => hold.isPending) : NONE;
    if (pending.length === 0) {
      for (const held of this.holds) held.dropIfNewest(this);
      this.holders = this.holds = NONE;
      this.details = undefined;
    } else if (this.type !== "VkDescriptorSet") {
      // A set keeps its own, since only they know which of its descriptors are used.
      this.holders = pending.map(({ hold, command }) => new LastHold(hold, command));
    }
  }
}
