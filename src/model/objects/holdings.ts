// What one recording holds, and what is bound in it.
import { DescriptorType } from "../../vulkan/constants";
import type { UnpushedDescriptor, UnusableDescriptor } from "../api/calls";
import type { CallSite, Hold } from "../api/views";
import { Bound, type BoundAtPoint } from "./bound";
import { Descriptors } from "./descriptors";
import { SetUses } from "./manners";
import type { TrackedObject } from "./object";
import { ShaderSet } from "./shader-sets";
import { PLAINLY, type Manner, type RecordingBuffer, type User, type Users } from "./users";

/** What a draw would use for the first time in its recording, and is not valid. */
export interface DrawFaults {
  readonly unusableDescriptors: UnusableDescriptor[];
  readonly unpushedDescriptors: UnpushedDescriptor[];
}

const usesOf = (user: TrackedObject, setNumber: number): SetUses | undefined =>
  user.detailsAs(ShaderSet)?.usesIn(setNumber);

function unusableIn(
  set: TrackedObject,
  setNumber: number,
  user: TrackedObject,
  { uses }: SetUses,
): UnusableDescriptor[] {
  const descriptors = set.detailsAs(Descriptors);
  return uses.flatMap((use): UnusableDescriptor | never[] => {
    if (!descriptors?.layout.isRequiredBy(use)) return [];
    const [only] = descriptors.usedBy(use);
    const object = [only?.resource, only?.sampler].find((held) => held?.lost);
    if (only?.isWritten && !object) return [];
    return { set, setNumber, binding: use.binding, user, object, lost: object?.lost };
  });
}

/** The bindings that the program needs of the pushed set, and that nothing has written. */
function unpushedFor({ pushed }: BoundAtPoint, user: TrackedObject): number[] {
  const layout = pushed?.layout;
  if (!layout) return [];
  return (usesOf(user, pushed.number)?.uses ?? [])
    .filter((use) => !pushed.written.has(use.binding) && layout.isRequiredBy(use))
    .map(({ binding }) => binding)
    .filter((number) => {
      // The specification wants these pushed too, but drivers take them from the layout.
      const { type, immutableSamplers } = layout.bindingNumbered(number) ?? {};
      return !(type === DescriptorType.Sampler && immutableSamplers);
    });
}

export class Holdings {
  readonly bound = new Bound();
  private readonly named = new Map<Users, { object: TrackedObject; user: User }>();
  /** The sets, and the missing bindings of pushes, that each program's uses have met in a draw. */
  private readonly drawn = new Map<SetUses, Set<TrackedObject | number>>();

  constructor(private readonly buffer: RecordingBuffer) {}

  hold(object: TrackedObject, call: CallSite, manner: Manner = PLAINLY): void {
    const users = object.usersBy(manner);
    if (!this.named.has(users))
      this.named.set(users, { object, user: users.add(this.buffer, call) });
  }

  release(): void {
    for (const [users, { object, user }] of this.named) object.removeUser(users, user);
  }

  /** `points` is a mask of BIND_POINTS. */
  draw(points: number, call: CallSite): void {
    for (const at of this.bound.at(points)) {
      for (const user of at.programs) {
        for (const [number, set] of at.sets) {
          const uses = usesOf(user, number);
          if (uses && this.meet(uses, set)) this.hold(set, call, uses);
        }
        const pushedUses = at.pushed && usesOf(user, at.pushed.number);
        if (pushedUses) for (const binding of unpushedFor(at, user)) this.meet(pushedUses, binding);
      }
    }
  }

  faultsOfDraw(points: number): DrawFaults {
    const faults: DrawFaults = { unusableDescriptors: [], unpushedDescriptors: [] };
    for (const at of this.bound.at(points)) {
      for (const user of at.programs) {
        for (const [number, set] of at.sets) {
          const uses = usesOf(user, number);
          if (uses && !this.drawn.get(uses)?.has(set))
            faults.unusableDescriptors.push(...unusableIn(set, number, user, uses));
        }
        const setNumber = at.pushed?.number ?? 0;
        const pushedUses = usesOf(user, setNumber);
        for (const binding of unpushedFor(at, user))
          if (pushedUses && !this.drawn.get(pushedUses)?.has(binding))
            faults.unpushedDescriptors.push({ setNumber, binding, user });
      }
    }
    return faults;
  }

  /** All that it holds, however indirectly. */
  list(): Hold[] {
    const { buffer } = this;
    return [...this.named].flatMap(([{ manner }, { object, user }]) => {
      const { call } = user;
      const isPending = buffer.pendingUses.length > 0 && !manner.isDone?.(buffer);
      const from = (held: TrackedObject, through: TrackedObject[], binding?: number): Hold[] =>
        held.isAmbiguous
          ? []
          : [
              { buffer, object: held, through, binding, call, isPending },
              ...held.holds.flatMap((next) => from(next, [...through, held], binding)),
            ];
      if (!(manner instanceof SetUses)) return from(object, []);
      return manner.uses.flatMap((use) =>
        (object.detailsAs(Descriptors)?.usedBy(use) ?? [])
          .flatMap(({ resource, sampler }) => [use.isSampler ? undefined : resource, sampler])
          .flatMap((held) => (held ? from(held, [object], use.binding) : [])),
      );
    });
  }

  /** Returns whether that is new. */
  private meet(uses: SetUses, met: TrackedObject | number): boolean {
    const known = this.drawn.get(uses);
    if (known?.has(met)) return false;
    if (known) known.add(met);
    else this.drawn.set(uses, new Set([met]));
    return true;
  }
}
