// What a recorded command names, when it is asked about.
import type { DeadHandle } from "../../../model/api/calls";
import type { InnerScope } from "../../../model/api/scopes";
import type { Key } from "../../../model/basics/tracked";
import type { TrackedBuffer } from "../../../model/commands/objects";
import type { Named } from "../../../model/effects/calls";
import { PipelineLayout, type SetLayout } from "../../../model/objects/layouts";
import type { TrackedObject } from "../../../model/objects/object";
import {
  DESCRIPTOR_RESOURCES,
  DESCRIPTOR_SAMPLER,
  TEMPLATE_DATA_IDS,
} from "../../../vulkan/descriptor-types";
import { PLACES, POINTER_PLACES, type ObjectType, type Place } from "../../../vulkan/objects";
import type { RecordedCommand } from "../../../vulkan/registry";
import { LAYOUT } from "../../layout";
import { CorruptRecord, type RecordReader } from "../../record";
import { Role } from "../../wire-objects";
import type { Arguments } from "../arguments";

const { Name } = LAYOUT;

/** For a name whose detail is a range of queries. */
function activeAmong(record: RecordReader, at: number, { scopes }: TrackedBuffer): InnerScope[] {
  const [first, count] = [record.u32(at + Name.detail), record.u32(at + Name.detail + 1)];
  const pool = record.u64(at + Name.handle);
  return scopes.inner.filter(
    ({ slot }) => slot?.pool === pool && slot.number >= first && slot.number < first + count,
  );
}

/** Undefined if the name need not be valid. */
function placeAt(record: RecordReader, at: number, places: readonly Place[]): Place | undefined {
  const index = record.u32(at + Name.place);
  if (index >= places.length) throw new CorruptRecord("a name has no place");
  return index > 0 ? places[index] : undefined;
}

/** The same for a pushed handle. Null may be a null descriptor. */
function pushedPlaceAt(
  args: Arguments,
  at: number,
  layout: SetLayout | undefined,
  { promoted }: RecordedCommand,
): Place | undefined {
  const { record } = args;
  if (record.key(at + Name.handle) === 0) return undefined;
  const type = args.objectType(at + Name.type).name;
  const target = layout?.stretches(
    record.u32(at + Name.slot),
    record.number(at + Name.detail),
    1,
  )[0]?.target;
  if (!target || (type === "VkSampler" && target.immutableSamplers)) return undefined;
  const info = promoted.endsWith("2") ? `p${promoted.slice("vkCmd".length, -1)}Info->` : "";
  const templateId = TEMPLATE_DATA_IDS[promoted];
  if (templateId !== undefined) return [`descriptor [][] of ${info}pData`, templateId];
  const candidates = [...DESCRIPTOR_RESOURCES, DESCRIPTOR_SAMPLER].filter(
    ({ resource }) => resource === type,
  );
  const contents = candidates.find(({ types }) => types.includes(target.type)) ?? candidates[0];
  return contents && [`${info}pDescriptorWrites[].${contents.path}`, contents.id];
}

function pathAt(record: RecordReader, at: number, [path]: Place): string {
  const indices = [record.u32(at + Name.outerIndex), record.u32(at + Name.innerIndex)];
  return path.replaceAll("[]", () => `[${Number(indices.shift())}]`);
}

function deadHandleAt(
  args: Arguments,
  at: number,
  place: Place,
  object: TrackedObject | undefined,
): DeadHandle {
  const { record } = args;
  const [, id] = place;
  return {
    at: pathAt(record, at, place),
    id,
    parameter: id.replace(/^VUID-|-\w+$/g, ""),
    kind: args.objectType(at + Name.type).kind,
    handle: record.u64(at + Name.handle),
    object,
    lost: object?.lost,
  };
}

function noteBadPointer(args: Arguments, at: number): void {
  const { record } = args;
  const place = placeAt(record, at, POINTER_PLACES);
  if (!place) return;
  const count = record.u32(at + Name.detail);
  args.noteBadPointer({
    at: pathAt(record, at, place),
    id: place[1],
    address: record.u64(at + Name.handle),
    count: count > 0 ? count : undefined,
  });
}

function drawn(
  { holdings }: TrackedBuffer,
  points: number,
): Pick<Named, "drawnWith" | "unusableDescriptors" | "unpushedDescriptors"> {
  if (!holdings) return { drawnWith: [], unusableDescriptors: [], unpushedDescriptors: [] };
  const drawnWith = holdings.bound
    .at(points)
    .flatMap(({ programs, sets }) => [...programs, ...sets.values()]);
  return { drawnWith, ...holdings.faultsOfDraw(points) };
}

export function decodeNamed(
  args: Arguments,
  span: number,
  buffer: TrackedBuffer,
  command: RecordedCommand,
): Named {
  const { record, device } = args;
  const named = {
    objects: [] as TrackedObject[],
    deadHandles: [] as DeadHandle[],
    activeQueries: [] as InnerScope[],
    unseen: [] as { type: ObjectType; key: Key }[],
  };
  let drawPoints = 0;
  let pushLayout: SetLayout | undefined;
  for (const at of record.array(span, Name.words, (start) => start)) {
    const role = record.u32(at + Name.role);
    const key = record.key(at + Name.handle);
    if (role === Role.Draw) drawPoints = record.u32(at + Name.detail);
    if (role === Role.BadPointer) noteBadPointer(args, at);
    if (role === Role.IdleQueries) named.activeQueries.push(...activeAmong(record, at, buffer));
    if (role === Role.Address || role === Role.BadPointer || role >= Role.UnbindSets) continue;
    const object = device.objects.get(record.u32(at + Name.type), key);
    if (role === Role.Push) {
      pushLayout = object?.detailsAs(PipelineLayout)?.pushLayoutAt(record.u32(at + Name.slot));
      continue;
    }
    if (object) named.objects.push(object);
    if (object && !object.lost) continue;
    const place =
      role === Role.Pushed
        ? pushedPlaceAt(args, at, pushLayout, command)
        : placeAt(record, at, PLACES);
    if (!place) continue;
    const type = args.objectType(at + Name.type);
    if (!object && device.mayNotHaveSeen(type, key)) {
      if (key !== 0) named.unseen.push({ type, key });
    } else if (args.hasRoom(named.deadHandles, () => place[1]))
      named.deadHandles.push(
        deadHandleAt(args, at, place, object ?? device.objects.trace(type, key)),
      );
  }
  const faults = drawn(buffer, drawPoints);
  // There a secondary starts with its primary's pushes, and leaves it its own.
  if (device.features.has("commandBufferInheritance")) faults.unpushedDescriptors = [];
  return { ...named, ...faults };
}
