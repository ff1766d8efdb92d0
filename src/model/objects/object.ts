// A device's object, and the one relation between objects: which holds which.
import type { ObjectType } from "../../vulkan/objects";
import { MOST_PENDING_HOLDS, type CallSite, type DeviceObject, type Hold } from "../api/views";
import { Tracked, type Key, type Site } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import { LastWay, Search, type Holder } from "./search";
import { Users, userCount, type DescriptorPlace, type Manner, type User } from "./users";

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
  /** What must be live when a command names it, and yet is held only where it is used. */
  requires: readonly (readonly TrackedObject[])[] = NONE;
  /** By type, one of the classes in this folder. */
  details: object | undefined = undefined;
  private holders: Holder[] = NONE;
  /** The recordings that name it, by their manner's key. None is empty. */
  private users: Map<string, Users> | undefined = undefined;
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
    return !this.destroyedBy || this.isHeld;
  }

  private get isHeld(): boolean {
    return this.users !== undefined || (this.holders !== NONE && this.holders.some(isCurrent));
  }

  get heldBy(): readonly Hold[] {
    return this.search()?.allHolds() ?? NONE;
  }

  get pendingHolds(): readonly Hold[] {
    return this.search()?.pendingHolds(MOST_PENDING_HOLDS) ?? NONE;
  }

  /** Among the recordings whose names the shim has told. Undefined if nothing at all holds it. */
  search(): Search | undefined {
    if (userCount.current === 0 || !this.isHeld) return undefined;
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
    for (const list of this.requires) for (const { lost } of list) if (lost) return lost;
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

  /** The caller adds one, if there is none yet. */
  usersBy(manner: Manner): Users {
    this.users ??= new Map();
    let users = this.users.get(manner.key);
    if (!users) this.users.set(manner.key, (users = new Users(manner)));
    return users;
  }

  removeUser(users: Users, user: User): void {
    users.remove(user);
    if (!users.newest) this.users?.delete(users.manner.key);
    if (this.users?.size === 0) this.users = undefined;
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
    if (this.isAmbiguous) return;
    if (!this.holders.every(isCurrent)) this.tidy();
    const longer = [this, ...path];
    for (const users of this.users?.values() ?? NONE) {
      if (users.manner.needs(longer, descriptor))
        search.ways.push({
          users,
          path: longer,
          binding: descriptor?.binding,
          lastSerial: userCount.ever,
        });
    }
    for (const holder of this.holders) holder.collect(longer, descriptor, search);
  }

  /** `search` is what `search()` gave just before. Of its users, only the pending ones are left. */
  end(call: CallSite, search: Search | undefined): void {
    this.destroyedBy = call;
    const ways = search ? search.ways.map((way) => new LastWay(way)).filter(isCurrent) : NONE;
    // A set keeps its own users, since only they know which of its descriptors are used.
    if (ways.length > 0 && this.type === "VkDescriptorSet") return;
    this.users = undefined;
    this.holders = ways.length > 0 ? ways : NONE;
    if (ways.length > 0) return;
    for (const held of this.holds) held.dropIfNewest(this);
    this.holds = this.requires = NONE;
    this.details = undefined;
  }
}
