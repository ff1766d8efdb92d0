// Records of the kind Holds, which replay a recording's commands, perhaps long after them.
import type { CallSite, Thread } from "../../../model/api/views";
import { holdingsOf } from "../../../model/commands/lifecycle";
import type { TrackedDevice } from "../../../model/device/device";
import type { BoundAtPoint } from "../../../model/objects/bound";
import type { Holdings } from "../../../model/objects/holdings";
import { PipelineLayout } from "../../../model/objects/layouts";
import { byAddress, byQueries } from "../../../model/objects/manners";
import type { TrackedObject } from "../../../model/objects/object";
import { COMMANDS, LAYOUT } from "../../layout";
import type { RecordReader } from "../../record";
import { Role } from "../../wire-objects";

const { Hold, Holds } = LAYOUT;

/** What a record does not say of its commands. */
export interface Circumstances {
  threadOf(id: number): Thread;
  stackOf(record: RecordReader): readonly number[] | undefined;
}

class Replay {
  constructor(
    private readonly record: RecordReader,
    private readonly device: TrackedDevice,
    private readonly holdings: Holdings,
  ) {}

  take(at: number, call: CallSite): void {
    const { record, holdings } = this;
    const role = record.u32(at + Hold.role);
    const slot = record.u32(at + Hold.slot);
    const detail = record.u32(at + Hold.detail);
    if (role === Role.Address) return this.holdAddress(at, call);
    if (role === Role.Draw) return holdings.draw(detail, call);
    if (role === Role.UnbindAll) return holdings.bound.clear();
    const object = this.objectAt(at);
    if (role === Role.Push)
      return holdings.bound.beginPush(
        detail,
        slot,
        object?.detailsAs(PipelineLayout)?.pushLayoutAt(slot),
      );
    if (role === Role.Pushed) return this.push(slot, record.number(at + Hold.detail), object, call);
    if (role >= Role.Pipeline)
      for (const point of holdings.bound.at(detail)) bind(point, role, slot, object);
    if (!object) return;
    const hasResults = object.type === "VkQueryPool" || object.type === "VkGpaSessionAMD";
    if (!hasResults) return holdings.hold(object, call);
    const hasRange = role === Role.Queries || role === Role.IdleQueries;
    const isReset = call.command === "vkCmdResetQueryPool";
    const count = hasRange ? record.u32(at + Hold.detail + 1) : 0;
    holdings.hold(object, call, byQueries(object, count > 0 ? detail : 0, count, isReset));
  }

  /** The handle may belong to a newer object by now. */
  private objectAt(at: number): TrackedObject | undefined {
    const { record } = this;
    const object = this.device.objects.get(
      record.u32(at + Hold.type),
      record.key(at + Hold.handle),
    );
    return object && object.createdBy.order <= record.number(at + Hold.order) ? object : undefined;
  }

  private holdAddress(at: number, call: CallSite): void {
    const { record } = this;
    const slot = record.u32(at + Hold.slot);
    const space = this.device.objects.addresses;
    const range = {
      address: record.u64(at + Hold.handle),
      size: record.u64(at + Hold.detail),
      usage: slot > 0 && slot <= 64 ? 1n << BigInt(slot - 1) : 0n,
    };
    for (const buffer of space.covering(range, record.number(at + Hold.order)))
      this.holdings.hold(buffer, call, byAddress(space, range));
  }

  private push(
    binding: number,
    element: number,
    object: TrackedObject | undefined,
    call: CallSite,
  ): void {
    const target = this.holdings.bound.push(binding, element);
    if (!object || target?.first === undefined) return;
    if (object.type !== "VkSampler" || !target.immutableSamplers) this.holdings.hold(object, call);
  }
}

function bind(
  point: BoundAtPoint,
  role: number,
  slot: number,
  object: TrackedObject | undefined,
): void {
  if (role === Role.Set) point.bindSet(slot, object);
  else if (role === Role.Shader) point.bindShader(slot, object);
  else if (role === Role.UnbindSets) point.sets.clear();
  // Which shaders a group runs is not followed.
  else point.bindPipeline(role === Role.Pipeline ? object : undefined);
}

export function takeHolds(
  record: RecordReader,
  device: TrackedDevice,
  circumstances: Circumstances,
): void {
  const buffer = device.model.buffers.get(record.key(record.body + Holds.commandBuffer));
  const holdings = buffer && holdingsOf(buffer);
  if (!holdings) return;
  const replay = new Replay(record, device, holdings);
  const stack = circumstances.stackOf(record);
  const first = record.first(record.body + Holds.holds, Hold.words);
  const end = first + record.count(record.body + Holds.holds) * Hold.words;
  for (let at = first; at < end; at += Hold.words) {
    replay.take(at, {
      command: COMMANDS[record.u32(at + Hold.command)] ?? "",
      number: 0,
      thread: circumstances.threadOf(record.u32(at + Hold.thread)),
      address: record.number(at + Hold.site),
      stack,
    });
  }
}
