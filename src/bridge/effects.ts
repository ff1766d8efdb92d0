// What each judged call does to the model once it goes to the driver. Nearly all calls are cleared and
// come only here, so these read just what the model needs, and build no Call for the rules.
import type { TrackedBuffer } from "../model/buffer";
import type { TrackedDevice } from "../model/device";
import { TrackedFence } from "../model/fence";
import * as lifecycle from "../model/lifecycle";
import type { Mirrored } from "../model/model";
import type { TrackedPool } from "../model/pool";
import {
  allocateBuffer,
  createPool,
  destroyDevice,
  destroyPool,
  resetPool,
} from "../model/pool-calls";
import { submit } from "../model/submissions";
import type { Key } from "../model/tracked";
import type { CallSite } from "../model/views";
import { Level } from "../vulkan/constants";
import { Arguments, NONE } from "./arguments";
import { decodeCreatePool, decodeSubmit } from "./calls";
import { LAYOUT } from "./layout";
import type { RecordReader } from "./record";
import { Kind, PointerStatus } from "./wire";

const {
  Allocate,
  Allocator,
  Begin,
  CreatePool,
  DestroyPool,
  Execute,
  Fences,
  Free,
  HandleAndFlags,
  Handles,
  Info,
  Object: ObjectLayout,
  Pointer,
  Recording,
} = LAYOUT;

/** `at` is the record's body. A creation returns the new object, or one of several that are alike. */
export type Effect = (
  record: RecordReader,
  at: number,
  device: TrackedDevice,
  site: CallSite,
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most effects create nothing
) => Mirrored | undefined | void;

/** Drivers act on the pool that the handle points to, even if it is another device's. */
function poolActedOn(device: TrackedDevice, key: Key): TrackedPool | undefined {
  const pool = device.pools.get(key) ?? device.model.tracePool(device, key);
  return pool?.destroyedBy ? undefined : pool;
}

function bufferAt(
  record: RecordReader,
  at: number,
  device: TrackedDevice,
): TrackedBuffer | undefined {
  const buffer = device.model.buffers.get(record.key(at));
  return buffer?.pool.device === device ? buffer : undefined;
}

const onCreatePool: Effect = (record, at, device, site) => {
  const hasChain = record.count(at + CreatePool.info + Info.chain) > 0;
  const engines = hasChain
    ? decodeCreatePool(new Arguments(record, device, site), at).createInfo?.engineList?.engines
    : NONE;
  return createPool(device, record.key(at + CreatePool.handle), site, {
    flags: record.u32(at + CreatePool.flags),
    familyIndex: record.u32(at + CreatePool.family),
    hasAllocator:
      record.u32(at + CreatePool.allocator + Allocator.pointer + Pointer.status) ===
      PointerStatus.Valid,
    engines: engines ?? NONE,
  });
};

const onAllocate: Effect = (record, at, device, site) => {
  const pool = device.pools.get(record.key(at + Allocate.pool));
  const level = record.u32(at + Allocate.level) === Level.Secondary ? "secondary" : "primary";
  const items = at + Allocate.buffers + Handles.items;
  let buffer: TrackedBuffer | undefined;
  for (let item = record.first(items, 2), left = record.count(items); left > 0; item += 2, left--) {
    const key = record.key(item);
    if (key !== 0) buffer = allocateBuffer(device, pool, key, level, site);
  }
  return buffer;
};

/** Drivers free a buffer from the pool that it is in, whichever pool the call names. */
const onFree: Effect = (record, at, device, site) => {
  const pool = device.pools.get(record.key(at + Free.pool));
  if (pool) device.model.touch(pool);
  const items = at + Free.buffers + Handles.items;
  for (let item = record.first(items, 2), left = record.count(items); left > 0; item += 2, left--) {
    const buffer = device.model.buffers.get(record.key(item));
    if (buffer) lifecycle.free(buffer, "freed", site);
  }
};

const onExecute: Effect = (record, at, device, site) => {
  const buffer = bufferAt(record, at + Execute.recording + Recording.buffer, device);
  const secondaries = record.array(at + Execute.secondaries + Handles.items, 2, (item) =>
    bufferAt(record, item, device),
  );
  if (buffer)
    lifecycle.execute(
      buffer,
      secondaries,
      record.u32(at + Execute.recording + Recording.commandCount),
      site,
    );
};

export const EFFECTS: Readonly<Record<number, Effect | undefined>> = {
  [Kind.CreatePool]: onCreatePool,
  [Kind.Allocate]: onAllocate,
  [Kind.Free]: onFree,
  [Kind.Execute]: onExecute,
  [Kind.DestroyPool](record, at, device, site) {
    const pool = poolActedOn(device, record.key(at + DestroyPool.pool));
    if (pool) destroyPool(pool, site);
  },
  [Kind.ResetPool](record, at, device, site) {
    const pool = poolActedOn(device, record.key(at + HandleAndFlags.handle));
    if (pool) resetPool(pool, site);
  },
  [Kind.TrimPool](record, at, device) {
    const pool = device.pools.get(record.key(at + HandleAndFlags.handle));
    if (pool) device.model.touch(pool);
  },
  [Kind.Begin](record, at, device, site) {
    const buffer = bufferAt(record, at + Begin.buffer, device);
    if (buffer) lifecycle.begin(buffer, record.u32(at + Begin.flags), site);
  },
  [Kind.End](record, at, device, site) {
    const buffer = bufferAt(record, at + Recording.buffer, device);
    if (buffer) lifecycle.end(buffer, record.u32(at + Recording.commandCount), site);
  },
  [Kind.ResetBuffer](record, at, device, site) {
    const buffer = bufferAt(record, at + HandleAndFlags.handle, device);
    if (buffer) lifecycle.reset(buffer, "reset", site);
  },
  [Kind.Command](record, at, device) {
    const buffer = bufferAt(record, at + Recording.buffer, device);
    if (buffer) lifecycle.record(buffer);
  },
  [Kind.Submit](record, at, device, site) {
    submit(decodeSubmit(new Arguments(record, device, site), at));
  },
  [Kind.CreateFence](record, at, device, site) {
    const fence = new TrackedFence(
      device,
      record.key(at + ObjectLayout.handle),
      site,
      record.flag(at + ObjectLayout.value),
    );
    device.fences.add(fence);
    return fence;
  },
  [Kind.ResetFences](record, at, device, site) {
    const items = at + Fences.fences;
    for (
      let item = record.first(items, 2), left = record.count(items);
      left > 0;
      item += 2, left--
    ) {
      device.fences.get(record.key(item))?.reset(site);
    }
  },
  [Kind.DestroyFence](record, at, device) {
    device.fences.delete(record.key(at + ObjectLayout.handle));
  },
  [Kind.DestroyDevice](_record, _at, device, site) {
    destroyDevice(device, site);
  },
};
