// A driver may give one handle to several live objects that are not dispatchable. They cannot be told
// apart, so one object stands for them all until the last is destroyed, and it is never accused.
import type { HandleMap } from "./collections";
import type { Key } from "./tracked";

export interface MayHaveTwins {
  readonly key: Key;
  /** How many other live objects have its handle. */
  twins: number;
  isAmbiguous: boolean;
}

/** Returns the object that has the handle already, if any, and otherwise adds `created`. */
export function addOrCountTwin<T extends MayHaveTwins>(
  objects: HandleMap<T>,
  created: T,
): T | undefined {
  const first = objects.get(created.key);
  if (!first) {
    objects.add(created);
    return undefined;
  }
  first.twins++;
  first.isAmbiguous = true;
  return first;
}

/** Returns whether that was the last object with its handle. */
export function removeOrUncountTwin<T extends MayHaveTwins>(
  objects: HandleMap<T>,
  destroyed: T,
): boolean {
  if (destroyed.twins-- > 0) return false;
  objects.delete(destroyed.key);
  return true;
}
