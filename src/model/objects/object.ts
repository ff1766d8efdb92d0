// A device's object, and the one relation between objects: which holds which.
import type { ObjectType } from "../../vulkan/objects";
import type { CallSite, DeviceObject, Hold } from "../api/views";
import { Tracked, type Key } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";

const NONE: never[] = [];
const FEWEST_BEFORE_TIDYING = 8;

/** An object, a descriptor, or a recorded command. */
export interface Holder {
  /** Once false it stays so. Nothing unlinks a holder, which is dropped when the list is tidied. */
  readonly isCurrent: boolean;
  /**
   * Finds the recordings that need it. `path` leads from what it holds down to the object in
   * question, and `binding` is that of a descriptor on the way.
   */
  collect(path: readonly TrackedObject[], binding: number | undefined, found: Hold[]): void;
}

export class TrackedObject extends Tracked implements DeviceObject, Holder, MayHaveTwins {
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
    readonly createdBy: CallSite,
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
    return !this.destroyedBy || this.holders.some((holder) => holder.isCurrent);
  }

  get heldBy(): readonly Hold[] {
    if (this.holders.length === 0) return NONE;
    const found: Hold[] = [];
    this.collect(NONE, undefined, found);
    return found;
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
    this.holds = [...this.holds, held];
    held.addHolder(this);
  }

  addHolder(holder: Holder): void {
    if (this.holders.length >= this.tidyAt) this.tidy();
    // A literal has room for just one, where a push would reserve seventeen.
    if (this.holders.length === 0) this.holders = [holder];
    else this.holders.push(holder);
  }

  tidy(): void {
    this.holders = this.holders.filter((holder) => holder.isCurrent);
    this.tidyAt = Math.max(FEWEST_BEFORE_TIDYING, 2 * this.holders.length);
  }

  collect(path: readonly TrackedObject[], binding: number | undefined, found: Hold[]): void {
    if (this.isAmbiguous) return;
    let longer: readonly TrackedObject[] | undefined;
    let hasStale = false;
    for (const holder of this.holders) {
      if (holder.isCurrent) holder.collect((longer ??= [this, ...path]), binding, found);
      else hasStale = true;
    }
    if (hasStale) this.tidy();
  }

  end(call: CallSite, isInUse: boolean): void {
    this.destroyedBy = call;
    if (isInUse) return;
    this.holders = this.holds = NONE;
    this.details = undefined;
  }
}
