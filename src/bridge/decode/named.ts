// What recorded commands name: in a command that is asked about, and in the holds that are told.
import type { DeadHandle, UnusableDescriptor } from "../../model/api/calls";
import type { InnerScope } from "../../model/api/scopes";
import type { CallSite, Thread } from "../../model/api/views";
import type { Key } from "../../model/basics/tracked";
import type { TrackedBuffer } from "../../model/commands/objects";
import type { TrackedDevice } from "../../model/device/device";
import type { Named } from "../../model/effects/calls";
import { Descriptors } from "../../model/objects/descriptors";
import { Naming, type Manner } from "../../model/objects/namings";
import type { TrackedObject } from "../../model/objects/object";
import { Program } from "../../model/objects/programs";
import { PLACES, objectTypeNamed, type ObjectType } from "../../vulkan/objects";
import { COMMANDS, LAYOUT } from "../layout";
import { CorruptRecord, type RecordReader } from "../record";
import { Role } from "../wire-objects";
import { MOST_FAULTS, type Arguments } from "./arguments";

const { Hold, Holds, Name } = LAYOUT;
const PIPELINE = objectTypeNamed("VkPipeline");
const SHADER = objectTypeNamed("VkShaderEXT");

/** For a set that a draw uses: the type of what uses it. */
const userType = (role: number): ObjectType | undefined =>
  role === Role.UsedByPipeline ? PIPELINE : role === Role.UsedByShader ? SHADER : undefined;

/** Of an array, a shader may read only some elements, so none of those is ever listed. */
function unusableDescriptors(
  set: TrackedObject,
  setNumber: number,
  user: TrackedObject,
): UnusableDescriptor[] {
  const bindings = user.detailsAs(Program)?.bindingsIn(setNumber) ?? [];
  return bindings.flatMap((binding): UnusableDescriptor | never[] => {
    const descriptors = set.detailsAs(Descriptors)?.of(binding) ?? [];
    if (descriptors.length !== 1) return [];
    const [only] = descriptors;
    const object = [only?.resource, only?.sampler].find((held) => held?.lost);
    if (only?.isWritten && !object) return [];
    return { set, setNumber, binding, user, object, lost: object?.lost };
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
    } else if (named.deadHandles.length < MOST_FAULTS)
      named.deadHandles.push(deadHandleAt(args, at, object ?? device.objects.trace(type, key)));
  }
  return named;
}

function addressManner(record: RecordReader, at: number, { objects }: TrackedDevice): Manner {
  const usageBit = record.u32(at + Hold.slot);
  const range = {
    address: record.u64(at + Hold.handle),
    size: record.u64(at + Hold.detail),
    usage: usageBit > 0 && usageBit <= 64 ? 1n << BigInt(usageBit - 1) : 0n,
  };
  return { as: "address", range, space: objects.addresses };
}

/** Null if the hold comes to nothing. */
function mannerAt(
  record: RecordReader,
  at: number,
  device: TrackedDevice,
): Manner | undefined | null {
  const role = record.u32(at + Hold.role);
  if (role === Role.Address) return addressManner(record, at, device);
  if (role === Role.Queries) {
    const [first, count] = [record.u32(at + Hold.detail), record.u32(at + Hold.detail + 1)];
    return { as: "queries", first, count };
  }
  const usedBy = userType(role);
  if (!usedBy) return undefined;
  const user = device.objects.get(usedBy.index, record.key(at + Hold.detail));
  const program = user?.detailsAs(Program);
  return program ? { as: "draw", program, setNumber: record.u32(at + Hold.slot) } : null;
}

/** For a record of the kind Holds. */
export function decodeHolds(
  record: RecordReader,
  device: TrackedDevice,
  threadOf: (id: number) => Thread,
  stack: readonly number[] | undefined,
): { buffer: TrackedBuffer; namings: Naming[]; firstAction: CallSite | undefined } | undefined {
  const buffer = device.model.buffers.get(record.key(record.body + Holds.commandBuffer));
  if (!buffer) return undefined;
  const namings: Naming[] = [];
  const first = record.first(record.body + Holds.holds, Hold.words);
  const end = first + record.count(record.body + Holds.holds) * Hold.words;
  let thread: Thread | undefined;
  let firstAction: CallSite | undefined;
  for (let at = first; at < end; at += Hold.words) {
    const manner = mannerAt(record, at, device);
    if (manner === null) continue;
    const command = COMMANDS[record.u32(at + Hold.command)] ?? "";
    const address = record.number(at + Hold.site);
    if (thread?.id !== record.u32(at + Hold.thread))
      thread = threadOf(record.u32(at + Hold.thread));
    if (record.u32(at + Hold.role) === Role.FirstAction) {
      firstAction = { command, number: 0, thread, address, stack };
      continue;
    }
    if (manner?.as === "address") {
      for (const object of manner.space.covering(manner.range))
        namings.push(new Naming(buffer, object, manner, command, thread, address, stack));
      continue;
    }
    const object = device.objects.get(record.u32(at + Hold.type), record.key(at + Hold.handle));
    if (object) namings.push(new Naming(buffer, object, manner, command, thread, address, stack));
  }
  return { buffer, namings, firstAction };
}
