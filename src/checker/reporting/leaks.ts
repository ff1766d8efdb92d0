// How many objects each leak stands for. A rule reports those of one origin together, or only some.
import { addressesOf } from "../../engine/sample";
import type { CallSite } from "../../model/api/views";
import type { TrackedDevice } from "../../model/device/device";

const originKey = (creation: CallSite): string =>
  `${creation.command} ${addressesOf(creation).join()}`;

export class Leaks {
  private counts: Map<string, number> | undefined;

  constructor(private readonly device: TrackedDevice | undefined) {}

  /** The first leak with that origin stands for all of its objects, and later ones for none. */
  take(creation: CallSite): number {
    const counts = (this.counts ??= this.countAll());
    const count = counts.get(originKey(creation)) ?? 1;
    counts.set(originKey(creation), 0);
    return count;
  }

  private countAll(): Map<string, number> {
    const counts = new Map<string, number>();
    const { device } = this;
    for (const { createdBy } of device ? [...device.undestroyed, ...device.pools] : []) {
      const key = originKey(createdBy);
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return counts;
  }
}
