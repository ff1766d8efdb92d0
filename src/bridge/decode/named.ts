// What a recorded command names, when it is asked about.
import type { DeadHandle, UnusableDescriptor } from "../../model/api/calls";
import type { InnerScope } from "../../model/api/scopes";
import type { Key } from "../../model/basics/tracked";
import type { TrackedBuffer } from "../../model/commands/objects";
import type { Named } from "../../model/effects/calls";
import { Descriptors } from "../../model/objects/descriptors";
import type { TrackedObject } from "../../model/objects/object";
import { Program } from "../../model/objects/programs";
import { PLACES, objectTypeNamed, type ObjectType } from "../../vulkan/objects";
import { LAYOUT } from "../layout";
import { CorruptRecord, type RecordReader } from "../record";
import { Role } from "../wire-objects";
import type { Arguments } from "./arguments";

const { Name } = LAYOUT;
const PIPELINE = objectTypeNamed("VkPipeline");
const SHADER = objectTypeNamed("VkShaderEXT");

/** For a set that a draw uses: the type of what uses it. */
export const userType = (role: number): ObjectType | undefined =>
  role === Role.UsedByPipeline ? PIPELINE : role === Role.UsedByShader ? SHADER : undefined;

function unusableDescriptors(
  set: TrackedObject,
  setNumber: number,
  user: TrackedObject,
): UnusableDescriptor[] {
  const descriptors = set.detailsAs(Descriptors);
  const uses = user.detailsAs(Program)?.usesIn(setNumber) ?? [];
  return uses.flatMap((use): UnusableDescriptor | never[] => {
    if (!descriptors?.isSingle(use)) return [];
    const [only] = descriptors.usedBy(use);
    const object = [only?.resource, only?.sampler].find((held) => held?.lost);
    if (only?.isWritten && !object) return [];
    return { set, setNumber, binding: use.binding, user, object, lost: object?.lost };
  });
}

/** For a name whose detail is a range of queries. */
function activeAmong(record: RecordReader, at: number, { scopes }: TrackedBuffer): InnerScope[] {
  const [first, count] = [record.u32(at + Name.detail), record.u32(at + Name.detail + 1)];
  const pool = record.u64(at + Name.handle);
  return scopes.inner.filter(
    ({ slot }) => slot?.pool === pool && slot.number >= first && slot.number < first + count,
  );
}

function deadHandleAt(args: Arguments, at: number, object: TrackedObject | undefined): DeadHandle {
  const { record } = args;
  const place = PLACES[record.u32(at + Name.place)];
  if (!place) throw new CorruptRecord("a name has no place");
  const indices = [record.u32(at + Name.outerIndex), record.u32(at + Name.innerIndex)];
  return {
    at: place[0].replaceAll("[]", () => `[${Number(indices.shift())}]`),
    parameter: place[1],
    kind: args.objectType(at + Name.type).kind,
    handle: record.u64(at + Name.handle),
    object,
    lost: object?.lost,
  };
}

export function decodeNamed(args: Arguments, span: number, buffer: TrackedBuffer): Named {
  const { record, device } = args;
  const named = {
    objects: [] as TrackedObject[],
    deadHandles: [] as DeadHandle[],
    unusableDescriptors: [] as UnusableDescriptor[],
    activeQueries: [] as InnerScope[],
    unseen: [] as { type: ObjectType; key: Key }[],
    drawnWith: [] as TrackedObject[],
  };
  for (const at of record.array(span, Name.words, (start) => start)) {
    const role = record.u32(at + Name.role);
    if (role === Role.Address) continue;
    if (role === Role.IdleQueries) named.activeQueries.push(...activeAmong(record, at, buffer));
    const type = args.objectType(at + Name.type);
    const key = record.key(at + Name.handle);
    const object = device.objects.get(type.index, key);
    const usedBy = userType(role);
    if (usedBy) {
      const user = args.object(usedBy.index, at + Name.detail);
      if (!object || !user) continue;
      named.drawnWith.push(object, user);
      const setNumber = record.u32(at + Name.slot);
      named.unusableDescriptors.push(...unusableDescriptors(object, setNumber, user));
      continue;
    }
    if (object) named.objects.push(object);
    if (!record.flag(at + Name.place) || (object && !object.lost)) continue;
    if (!object && device.mayNotHaveSeen(type, key)) {
      if (key !== 0) named.unseen.push({ type, key });
    } else if (args.hasRoom(named.deadHandles, () => `place ${record.u32(at + Name.place)}`))
      named.deadHandles.push(deadHandleAt(args, at, object ?? device.objects.trace(type, key)));
  }
  return named;
}
