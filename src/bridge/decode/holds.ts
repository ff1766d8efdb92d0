// Records of the kind Holds, which may come long after the commands that they tell of.
import type { CallSite, Thread } from "../../model/api/views";
import { hold } from "../../model/commands/lifecycle";
import type { TrackedDevice } from "../../model/device/device";
import { Naming, type Manner } from "../../model/objects/namings";
import type { TrackedObject } from "../../model/objects/object";
import { Program } from "../../model/objects/programs";
import { COMMANDS, LAYOUT } from "../layout";
import type { RecordReader } from "../record";
import { Role } from "../wire-objects";
import { userType } from "./named";

const { Hold, Holds } = LAYOUT;

/** What a record does not say of its commands. */
export interface Circumstances {
  threadOf(id: number): Thread;
  stackOf(record: RecordReader): readonly number[] | undefined;
}

function namedAt(
  record: RecordReader,
  at: number,
  device: TrackedDevice,
): { objects: readonly TrackedObject[]; manner?: Manner } {
  const role = record.u32(at + Hold.role);
  const slot = record.u32(at + Hold.slot);
  const order = record.number(at + Hold.order);
  if (role === Role.Address) {
    const space = device.objects.addresses;
    const range = {
      address: record.u64(at + Hold.handle),
      size: record.u64(at + Hold.detail),
      usage: slot > 0 && slot <= 64 ? 1n << BigInt(slot - 1) : 0n,
    };
    return { objects: space.covering(range, order), manner: { as: "address", range, space } };
  }
  // A handle may belong to a newer object by now.
  const objectAt = (type: number, handle: number): TrackedObject[] => {
    const object = device.objects.get(type, record.key(at + handle));
    return object && object.createdBy.order <= order ? [object] : [];
  };
  const objects = objectAt(record.u32(at + Hold.type), Hold.handle);
  if (role === Role.Queries) {
    const [first, count] = [record.u32(at + Hold.detail), record.u32(at + Hold.detail + 1)];
    return { objects, manner: { as: "queries", first, count } };
  }
  const usedBy = userType(role);
  if (!usedBy) return { objects };
  const program = objectAt(usedBy.index, Hold.detail)[0]?.detailsAs(Program);
  return program ? { objects, manner: { as: "draw", program, setNumber: slot } } : { objects: [] };
}

export function takeHolds(
  record: RecordReader,
  device: TrackedDevice,
  circumstances: Circumstances,
): void {
  const buffer = device.model.buffers.get(record.key(record.body + Holds.commandBuffer));
  if (!buffer?.namings) return;
  const stack = circumstances.stackOf(record);
  const first = record.first(record.body + Holds.holds, Hold.words);
  const end = first + record.count(record.body + Holds.holds) * Hold.words;
  for (let at = first; at < end; at += Hold.words) {
    const { objects, manner } = namedAt(record, at, device);
    const call: CallSite = {
      command: COMMANDS[record.u32(at + Hold.command)] ?? "",
      number: 0,
      thread: circumstances.threadOf(record.u32(at + Hold.thread)),
      address: record.number(at + Hold.site),
      stack,
    };
    for (const object of objects) hold(buffer, new Naming(buffer, object, manner, call));
  }
}
