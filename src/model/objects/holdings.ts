// What one recording holds, and what is bound in it.
import { DescriptorType } from "../../vulkan/constants";
import type { SetBinding } from "../../spirv/static-use";
import type { UnpushedDescriptor, UnusableDescriptor } from "../api/calls";
import type { CallSite, Hold } from "../api/views";
import { Bound, type BoundAtPoint } from "./bound";
import { Descriptors } from "./descriptors";
import type { PushSet } from "./layouts";
import { SetUses } from "./manners";
import type { TrackedObject } from "./object";
import { ShaderSet } from "./shader-sets";
import { PLAINLY, type Manner, type RecordingBuffer, type User, type Users } from "./users";

/** What a draw would use for the first time in its recording, and is not valid. */
interface DrawFaults {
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

/** The immutable samplers that those uses of push descriptors need. */
const samplersOf = ({ layout }: PushSet, { uses }: SetUses): TrackedObject[] =>
  uses.flatMap(({ binding, length = 1 }) => {
    const { first, immutableSamplers = [] } = layout.bindingNumbered(binding) ?? {};
    return first === undefined
      ? []
      : immutableSamplers.slice(0, length).filter((each) => each !== undefined);
  });

function faultOfPush(
  at: BoundAtPoint,
  push: PushSet,
  use: SetBinding,
  user: TrackedObject,
): UnpushedDescriptor | undefined {
  const { number: setNumber, layout } = push;
  // Whether layouts are compatible is not checked.
  if (!layout.isRequiredBy(use) || at.hasUnknownPushes || at.sets.has(setNumber)) return undefined;
  const pushed = at.pushed?.number === setNumber ? at.pushed : undefined;
  if (pushed && pushed.layout.definition !== layout.definition) return undefined;
  const { binding } = use;
  const { type, immutableSamplers } = layout.bindingNumbered(binding) ?? {};
  const lost = immutableSamplers?.[0]?.lost;
  // The specification wants a lone immutable sampler pushed too, but drivers take it from the layout.
  const isThere =
    pushed?.written.has(binding) === true ||
    (type === DescriptorType.Sampler && immutableSamplers !== undefined);
  return isThere && !lost
    ? undefined
    : {
        setNumber,
        binding,
        user,
        isSetPushed: pushed !== undefined,
        lost: isThere ? lost : undefined,
      };
}

export class Holdings {
  readonly bound = new Bound();
  private readonly named = new Map<Users, { object: TrackedObject; user: User }>();
  /** What each program's uses have met in a draw: sets, or for pushes the program and its faulty bindings. */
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
        const push = user.detailsAs(ShaderSet)?.push;
        const uses = push && usesOf(user, push.number);
        if (!uses) continue;
        for (const { binding } of this.faultsOfPushes(at, user)) this.meet(uses, binding);
        if (this.meet(uses, user))
          for (const sampler of samplersOf(push, uses))
            if (!sampler.destroyedBy) this.hold(sampler, call);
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
        faults.unpushedDescriptors.push(...this.faultsOfPushes(at, user));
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

  private faultsOfPushes(at: BoundAtPoint, user: TrackedObject): UnpushedDescriptor[] {
    const push = user.detailsAs(ShaderSet)?.push;
    const uses = push && usesOf(user, push.number);
    if (!uses) return [];
    const met = this.drawn.get(uses);
    return uses.uses.flatMap((use) =>
      met?.has(use.binding) ? [] : (faultOfPush(at, push, use, user) ?? []),
    );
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
