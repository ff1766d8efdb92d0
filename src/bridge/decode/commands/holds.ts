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
    if (role === Role.Address) this.holdAddress(at, call);
    else if (role === Role.Draw) holdings.draw(detail, call);
    else if (role === Role.UnbindAll) holdings.bound.clear();
    else if (role === Role.Push) {
      const layout = this.objectAt(at)?.detailsAs(PipelineLayout);
      holdings.bound.beginPush(detail, slot, layout?.pushLayoutAt(slot));
    } else if (role === Role.Pushed)
      this.push(slot, record.number(at + Hold.detail), this.objectAt(at), call);
    else {
      const object = this.objectAt(at);
      if (role >= Role.Pipeline)
        for (const point of holdings.bound.at(detail)) bind(point, role, slot, object);
      if (object?.type === "VkQueryPool" || object?.type === "VkGpaSessionAMD")
        this.holdQueries(at, object, call);
      else if (object) holdings.hold(object, call);
    }
  }

  private holdQueries(at: number, pool: TrackedObject, call: CallSite): void {
    const { record } = this;
    const role = record.u32(at + Hold.role);
    const hasRange = role === Role.Queries || role === Role.IdleQueries;
    const count = hasRange ? record.u32(at + Hold.detail + 1) : 0;
    const first = count > 0 ? record.u32(at + Hold.detail) : 0;
    const isReset = call.command === "vkCmdResetQueryPool";
    this.holdings.hold(pool, call, byQueries(pool, first, count, isReset));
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
