// The objects of one device, by type and handle.
import type { ObjectType } from "../../vulkan/objects";
import { HandleMap, Recent } from "../basics/collections";
import type { Key } from "../basics/tracked";
import { addOrCountTwin, removeOrUncountTwin } from "../basics/twins";
import { AddressSpace, BufferRange } from "./addresses";
import type { TrackedObject } from "./object";

/** Of each type. A stale handle older than this is reported without its history. */
const REMEMBERED_DEAD = 256;

class OfOneType {
  readonly live = new HandleMap<TrackedObject>();
  readonly dead = new Recent<TrackedObject>(REMEMBERED_DEAD);
}

export class ObjectStore {
  readonly addresses = new AddressSpace();
  private readonly byType: (OfOneType | undefined)[] = [];

  /** `type` is an index into OBJECT_TYPES. */
  get(type: number, key: Key): TrackedObject | undefined {
    return this.byType[type]?.live.get(key);
  }

  /** For a handle that is not live: what it was, if that is remembered. */
  trace({ index }: ObjectType, key: Key): TrackedObject | undefined {
    return this.byType[index]?.dead.list().findLast((object) => object.key === key);
  }

  /** Returns false if another object has its handle, and now stands for both. */
  add(object: TrackedObject): boolean {
    const { live } = (this.byType[object.objectType.index] ??= new OfOneType());
    return addOrCountTwin(live, object) === undefined;
  }

  /** Returns whether that was the last object with its handle. */
  remove(object: TrackedObject): boolean {
    const objects = this.byType[object.objectType.index];
    if (!objects || !removeOrUncountTwin(objects.live, object)) return false;
    objects.dead.add(object);
    if (object.details instanceof BufferRange) this.addresses.remove(object.details);
    return true;
  }

  list(): TrackedObject[] {
    return this.byType.flatMap((objects) => [...(objects?.live ?? [])]);
  }

  clear(): void {
    this.byType.length = 0;
    this.addresses.clear();
  }
}
