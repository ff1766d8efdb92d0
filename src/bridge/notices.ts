// Records about a device that no rule judges. They only change the model.
import type { SemaphoreOperation } from "../model/calls";
import type { HandleMap } from "../model/collections";
import type { Own, TrackedDevice } from "../model/device";
import { eventOf } from "../model/event";
import { Labels } from "../model/labels";
import * as lifecycle from "../model/lifecycle";
import { prove } from "../model/proof";
import { TrackedQueue } from "../model/queue";
import { recordEvent } from "../model/recorded-events";
import { TrackedSemaphore } from "../model/semaphore";
import { bindSparse, failSubmission, present } from "../model/submissions";
import { swapchainOf } from "../model/swapchain";
import type { Key, Tracked } from "../model/tracked";
import type { CallSite } from "../model/views";
import {
  readCounter,
  remember,
  waitForFences,
  waitForSemaphores,
  waitIdle,
  type Outcome,
} from "../model/waits";
import { ObjectType } from "../vulkan/constants";
import { Arguments } from "./arguments";
import { decodeSubmit } from "./calls";
import type { Effect } from "./effects";
import { LAYOUT } from "./layout";
import type { RecordReader } from "./record";
import { Kind, LabelAction, WaitSubject } from "./wire";

const {
  Acquire,
  CreateSemaphore,
  EventCommand,
  Failure,
  Label,
  Name,
  Object: ObjectLayout,
  Present,
  PresentedImage,
  Queue,
  Recording,
  Target,
  Wait,
} = LAYOUT;

function findObject(device: TrackedDevice, type: number, key: Key): Tracked | undefined {
  const byType: Record<number, Pick<HandleMap<Tracked>, "get"> | undefined> = {
    [ObjectType.Queue]: device.queues,
    [ObjectType.Semaphore]: device.semaphores,
    [ObjectType.CommandBuffer]: device.model.buffers,
    [ObjectType.Fence]: device.fences,
    [ObjectType.CommandPool]: device.pools,
  };
  return type === ObjectType.Device ? device : byType[type]?.get(key);
}

function onOtherWait(record: RecordReader, at: number, outcome: Outcome): void {
  const { device, site } = outcome;
  const targets = at + Wait.targets;
  const first = record.first(targets, Target.words);
  const key = record.count(targets) > 0 ? record.key(first + Target.handle) : 0;
  const semaphores = (): readonly SemaphoreOperation<Own>[] =>
    new Arguments(record, device, site).semaphores(targets);
  switch (record.u32(at + Wait.subject)) {
    case WaitSubject.Semaphores:
      waitForSemaphores(outcome, semaphores());
      break;
    case WaitSubject.Counter:
      for (const seen of semaphores()) readCounter(outcome, seen);
      break;
    case WaitSubject.Queue:
    case WaitSubject.Device:
      waitIdle(outcome, device.queues.get(key));
      break;
    case WaitSubject.Event:
      if (remember(outcome, [])) device.events.get(key)?.seenSet(outcome.began, site);
      break;
    case WaitSubject.Present:
      if (remember(outcome, []))
        prove(device.swapchains.get(key)?.proofOf(record.u64(first + Target.value)) ?? [], site);
  }
}

const onWait: Effect = (record, at, device, site) => {
  const outcome: Outcome = {
    device,
    site,
    began: record.f64(at + Wait.began),
    done: record.flag(at + Wait.done),
    any: record.flag(at + Wait.any),
  };
  if (record.u32(at + Wait.subject) !== WaitSubject.Fences) onOtherWait(record, at, outcome);
  else
    waitForFences(
      outcome,
      record.array(at + Wait.targets, Target.words, (target) =>
        device.fences.get(record.key(target + Target.handle)),
      ),
    );
};

const onPresent: Effect = (record, at, device, site) => {
  const queue = device.queues.get(record.key(at + Present.queue));
  const waits = record.array(at + Present.waits, 2, (wait) =>
    device.semaphores.get(record.key(wait)),
  );
  const images = record.array(at + Present.images, PresentedImage.words, (image) => ({
    swapchain: swapchainOf(device, record.key(image + PresentedImage.swapchain)),
    index: record.u32(image + PresentedImage.index),
    id: record.u64(image + PresentedImage.id),
    fence: device.fences.get(record.key(image + PresentedImage.fence)),
  }));
  if (queue)
    present(
      site,
      queue,
      waits.filter((wait) => wait !== undefined),
      images,
    );
};

const onAcquire: Effect = (record, at, device, site) => {
  const swapchain = device.swapchains.get(record.key(at + Acquire.swapchain));
  const proof = swapchain?.presented.get(record.u32(at + Acquire.index)) ?? [];
  device.semaphores.get(record.key(at + Acquire.semaphore))?.acquire(proof, site);
  device.fences.get(record.key(at + Acquire.fence))?.acquire(proof, site);
};

const onFailure: Effect = (record, at, device, site) => {
  const key = record.key(at + Failure.handle);
  const buffer = device.model.buffers.get(key);
  const queue = device.queues.get(key);
  if (buffer && site.command === "vkBeginCommandBuffer") lifecycle.failBegin(buffer, site);
  else if (buffer && site.command === "vkEndCommandBuffer") lifecycle.failEnd(buffer, site);
  else if (queue)
    failSubmission(
      queue,
      record.f64(at + Failure.call),
      record.flag(at + Failure.deviceLost),
      site,
    );
};

const onLabel: Effect = (record, at, device) => {
  const key = record.key(at + Label.handle);
  const owner = record.flag(at + Label.onQueue)
    ? device.queues.get(key)
    : device.model.buffers.get(key);
  if (!owner) return;
  const labels = owner.kind === "queue" ? owner.labels : (owner.labels ??= new Labels());
  const action = record.u32(at + Label.action);
  if (action === LabelAction.End) {
    labels.end();
    return;
  }
  const label = {
    name: record.text(at + Label.name),
    color: record.array(at + Label.color, 1, (part) => record.u32(part)),
  };
  if (action === LabelAction.Begin) labels.begin(label);
  else labels.insert(label);
};

const onEventCommand: Effect = (record, at, device) => {
  const buffer = device.model.buffers.get(
    record.key(at + EventCommand.recording + Recording.buffer),
  );
  if (!buffer) return;
  const stages = record.flag(at + EventCommand.sets)
    ? record.u64(at + EventCommand.stages)
    : undefined;
  const position = record.u32(at + EventCommand.recording + Recording.commandCount);
  recordEvent(buffer, eventOf(device, record.key(at + EventCommand.event)), stages, position);
};

/** For the kinds whose body is an Object. */
function onObject(
  handle: (
    call: { device: TrackedDevice; site: CallSite },
    type: number,
    key: Key,
    value: bigint,
  ) => void,
): Effect {
  return (record, at, device, site) => {
    handle(
      { device, site },
      record.u32(at + ObjectLayout.type),
      record.key(at + ObjectLayout.handle),
      record.u64(at + ObjectLayout.value),
    );
  };
}

export const NOTICES: Readonly<Record<number, Effect | undefined>> = {
  [Kind.Wait]: onWait,
  [Kind.Present]: onPresent,
  [Kind.Acquire]: onAcquire,
  [Kind.Failure]: onFailure,
  [Kind.Label]: onLabel,
  [Kind.EventCommand]: onEventCommand,
  [Kind.BindSparse]: (record, at, device, site) =>
    bindSparse(decodeSubmit(new Arguments(record, device, site), at)),
  [Kind.Queue]: (record, at, device) => {
    const key = record.key(at + Queue.handle);
    device.queues.add(
      new TrackedQueue(device, key, record.u32(at + Queue.family), record.u32(at + Queue.flags)),
    );
  },
  [Kind.CreateSemaphore]: (record, at, device) => {
    const key = record.key(at + CreateSemaphore.handle);
    const initialValue = record.flag(at + CreateSemaphore.timeline)
      ? record.u64(at + CreateSemaphore.initialValue)
      : undefined;
    device.semaphores.add(
      new TrackedSemaphore(device, key, initialValue, record.u32(at + CreateSemaphore.exportTypes)),
    );
  },
  [Kind.Name]: (record, at, device) => {
    const object = findObject(device, record.u32(at + Name.type), record.key(at + Name.handle));
    if (object) object.name = record.text(at + Name.name) || undefined;
  },
  [Kind.DestroyObject]: onObject(({ device }, type, key) => {
    if (type === ObjectType.Semaphore) device.semaphores.delete(key);
    else if (type === ObjectType.Event) device.events.delete(key);
    else device.swapchains.delete(key);
  }),
  [Kind.Share]: onObject(({ device, site }, type, key, handleType) => {
    if (type === ObjectType.Fence) device.fences.get(key)?.share(site);
    else device.semaphores.get(key)?.share(Number(handleType), site);
  }),
  [Kind.SignalSemaphore]: onObject(({ device }, _type, key, value) =>
    device.semaphores.get(key)?.timeline?.signalFromHost(value),
  ),
  [Kind.HostEvent]: onObject(({ device, site }, _type, key, set) => {
    if (set) eventOf(device, key).setFromHost();
    else eventOf(device, key).resetFromHost(site);
  }),
};
