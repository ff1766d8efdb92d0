// The manners in which a command may name an object, other than plainly.
import type { SetBinding } from "../../spirv/static-use";
import type { CommandBuffer, DeviceObject } from "../api/views";
import type { AddressRange, AddressSpace } from "./addresses";
import type { TrackedObject } from "./object";
import { QueryReads } from "./queries";
import { PLAINLY, type DescriptorPlace, type Manner } from "./users";

/** A draw, which needs only those descriptors of a set that its shaders use. */
export class SetUses implements Manner {
  readonly key: string;
  private readonly byBinding: ReadonlyMap<number, SetBinding>;

  constructor(readonly uses: readonly SetBinding[]) {
    this.byBinding = new Map(uses.map((use) => [use.binding, use]));
    this.key = `draw ${uses.map(({ binding, length, isSampler }) => [binding, length, isSampler].join(" ")).join()}`;
  }

  needs(path: readonly DeviceObject[], descriptor: DescriptorPlace | undefined): boolean {
    const use = descriptor && this.byBinding.get(descriptor.binding);
    return (
      use !== undefined &&
      (descriptor?.element ?? 0) < (use.length ?? 1) &&
      (!use.isSampler || path[1]?.type === "VkSampler")
    );
  }
}

/** A buffer is not needed while another covers the addresses without the object in question. */
export function byAddress(space: AddressSpace, range: AddressRange): Manner {
  const standsIn = (other: TrackedObject, object: DeviceObject | undefined): boolean =>
    other !== object && !other.holds.some((held) => held === object) && !other.lost;
  return {
    key: `address ${range.address} ${range.size} ${range.usage}`,
    needs: (path, descriptor) =>
      !descriptor && !space.covering(range).some((other) => standsIn(other, path.at(-1))),
  };
}

/**
 * With a count of 0, any read of the pool will do. A query that is only reset never has a result, so
 * for a reset a read of one of its queries will.
 */
export function byQueries(
  pool: TrackedObject,
  first: number,
  count: number,
  isReset: boolean,
): Manner {
  const isDone = ({ pendingUses }: CommandBuffer): boolean => {
    const reads = pool.detailsAs(QueryReads);
    return pendingUses.every(({ submission: { call } }) =>
      isReset ? reads?.touch(first, count, call.number) : reads?.cover(first, count, call.number),
    );
  };
  return { ...PLAINLY, key: `queries ${first} ${count} ${isReset}`, isDone };
}
