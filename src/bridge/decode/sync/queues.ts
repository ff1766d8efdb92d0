// Calls that get a queue, put work on it, or wait for it.
import type { Batch, SemaphoreOperation, ValueCounts } from "../../../model/api/calls";
import type { TrackedViews, ModelCall } from "../../../model/effects/calls";
import { SubmitFlag } from "../../../vulkan/constants";
import { LAYOUT } from "../../layout";
import { NONE, type Arguments, type Decoders } from "../arguments";

const {
  VkBindSparseInfo: BindInfo,
  VkCommandBufferSubmitInfo: BufferInfo,
  VkDeviceQueueInfo2: QueueInfo,
  VkProtectedSubmitInfo: ProtectedInfo,
  VkRenderPassStripeSubmitInfoARM: Stripes,
  VkSemaphoreSubmitInfo: SemaphoreInfo,
  VkSubmitInfo: SubmitInfo,
  VkSubmitInfo2: SubmitInfo2,
  VkTimelineSemaphoreSubmitInfo: Values,
  VkWin32KeyedMutexAcquireReleaseInfoKHR: Mutexes,
  vkGetDeviceQueue: GetQueue,
  vkGetDeviceQueue2: GetQueue2,
  vkQueueBindSparse: Bind,
  vkQueueSubmit: Submit,
  vkQueueWaitIdle: WaitIdle,
} = LAYOUT;

type Operations = readonly SemaphoreOperation<TrackedViews>[];

/** Handles that are no semaphores of the device are left out. `valueAt` is undefined if there is none. */
function operations(
  args: Arguments,
  span: number,
  stride: number,
  valueAt: (item: number, index: number) => number | undefined,
): Operations {
  const { record, device } = args;
  const found: SemaphoreOperation<TrackedViews>[] = [];
  for (
    let index = 0, item = record.first(span, stride);
    index < record.count(span);
    index++, item += stride
  ) {
    const semaphore = args.find(device.semaphores, item);
    const at = semaphore?.isTimeline ? valueAt(item, index) : undefined;
    if (semaphore)
      found.push({ semaphore, value: at === undefined ? undefined : record.u64(at), index });
  }
  return found;
}

/** For an array of semaphores, and perhaps a second one with their values. */
export function listedOperations(args: Arguments, semaphores: number, values?: number): Operations {
  const { record } = args;
  if (record.count(semaphores) === 0) return NONE;
  return operations(args, semaphores, 2, (_item, index) =>
    values !== undefined && index < record.count(values)
      ? record.first(values, 2) + 2 * index
      : undefined,
  );
}

const operationsInInfos = (args: Arguments, span: number): Operations =>
  args.record.count(span) === 0
    ? NONE
    : operations(args, span, SemaphoreInfo.words, (item) => item + SemaphoreInfo.value);

function unevenCounts(
  { record }: Arguments,
  span: number,
  info: number,
  member: number,
): ValueCounts | undefined {
  const semaphores = record.count(span);
  const values = info === record.absent ? undefined : record.u32(info + member);
  return semaphores === 0 || semaphores === values ? undefined : { semaphores, values };
}

function releasesKeyedMutex(
  { record }: Arguments,
  at: number,
  layout: typeof SubmitInfo | typeof SubmitInfo2,
): boolean {
  const releases = (link: number): boolean =>
    record.flag(record.item(at + link, Mutexes.words) + Mutexes.releaseCount);
  return (
    releases(layout.VkWin32KeyedMutexAcquireReleaseInfoKHR) ||
    releases(layout.VkWin32KeyedMutexAcquireReleaseInfoNV)
  );
}

function batchWith(
  args: Arguments,
  at: number,
  layout: typeof BindInfo,
  isProtected: boolean,
  buffers: Batch<TrackedViews>["buffers"],
  releasesKeyedMutex = false,
): Batch<TrackedViews> {
  const { record } = args;
  const values = record.item(at + layout.VkTimelineSemaphoreSubmitInfo, Values.words);
  return {
    isProtected,
    buffers,
    releasesKeyedMutex,
    waits: listedOperations(
      args,
      at + layout.pWaitSemaphores,
      values + Values.pWaitSemaphoreValues,
    ),
    signals: listedOperations(
      args,
      at + layout.pSignalSemaphores,
      values + Values.pSignalSemaphoreValues,
    ),
    unevenWaits: unevenCounts(
      args,
      at + layout.pWaitSemaphores,
      values,
      Values.waitSemaphoreValueCount,
    ),
    unevenSignals: unevenCounts(
      args,
      at + layout.pSignalSemaphores,
      values,
      Values.signalSemaphoreValueCount,
    ),
  };
}

function submitBatch(args: Arguments, at: number, index: number): Batch<TrackedViews> {
  const { record } = args;
  const protection = record.item(at + SubmitInfo.VkProtectedSubmitInfo, ProtectedInfo.words);
  const count = record.u32(at + SubmitInfo.commandBufferCount);
  const buffers = args.buffers(
    count,
    at + SubmitInfo.pCommandBuffers,
    () => `pSubmits[${index}].pCommandBuffers`,
  );
  return batchWith(
    args,
    at,
    SubmitInfo,
    record.flag(protection + ProtectedInfo.protectedSubmit),
    buffers,
    releasesKeyedMutex(args, at, SubmitInfo),
  );
}

function submit2Batch(args: Arguments, at: number, index: number): Batch<TrackedViews> {
  const { record } = args;
  const infos = at + SubmitInfo2.pCommandBufferInfos;
  const path = (): string => `pSubmits[${index}].pCommandBufferInfos`;
  args.check(infos, path, record.u32(at + SubmitInfo2.commandBufferInfoCount));
  const stripeSignals: Operations[number][] = [];
  const buffers = record.array(infos, BufferInfo.words, (info, place) => {
    const stripes = record.item(info + BufferInfo.VkRenderPassStripeSubmitInfoARM, Stripes.words);
    for (const signal of operationsInInfos(args, stripes + Stripes.pStripeSemaphoreInfos))
      stripeSignals.push(signal);
    return args.buffer(info + BufferInfo.commandBuffer, () => `${path()}[${place}].commandBuffer`);
  });
  return {
    isProtected: (record.u32(at + SubmitInfo2.flags) & SubmitFlag.Protected) !== 0,
    buffers,
    stripeSignals,
    releasesKeyedMutex: releasesKeyedMutex(args, at, SubmitInfo2),
    waits: operationsInInfos(args, at + SubmitInfo2.pWaitSemaphoreInfos),
    signals: operationsInInfos(args, at + SubmitInfo2.pSignalSemaphoreInfos),
  };
}

/** The two versions have their parameters in the same places. */
function submit(args: Arguments, at: number, version: 1 | 2): ModelCall {
  const { record, device } = args;
  const { words } = version === 1 ? SubmitInfo : SubmitInfo2;
  const batchAt = version === 1 ? submitBatch : submit2Batch;
  const fence = args.find(device.fences, at + Submit.fence);
  args.check(at + Submit.pSubmits, "pSubmits", record.u32(at + Submit.submitCount));
  return args.call("vkQueueSubmit", {
    version,
    queue: args.find(device.queues, at + Submit.queue),
    batches: record.array(at + Submit.pSubmits, words, (batch, index) =>
      batchAt(args, batch, index),
    ),
    fence,
    hasUnknownFence: !fence && record.key(at + Submit.fence) !== 0,
  });
}

export const QUEUE_DECODERS = {
  vkGetDeviceQueue: (args, at) =>
    args.call("getQueue", {
      made: args.made(at + GetQueue.pQueue),
      familyIndex: args.record.u32(at + GetQueue.queueFamilyIndex),
      flags: 0,
    }),
  vkGetDeviceQueue2(args, at) {
    const info = args.record.item(at + GetQueue2.pQueueInfo, QueueInfo.words);
    return args.call("getQueue", {
      made: args.made(at + GetQueue2.pQueue),
      familyIndex: args.record.u32(info + QueueInfo.queueFamilyIndex),
      flags: args.record.u32(info + QueueInfo.flags),
    });
  },
  vkQueueSubmit: (args, at) => submit(args, at, 1),
  vkQueueSubmit2: (args, at) => submit(args, at, 2),
  vkQueueBindSparse(args, at) {
    const { record, device } = args;
    const fence = args.find(device.fences, at + Bind.fence);
    return args.call("vkQueueBindSparse", {
      queue: args.find(device.queues, at + Bind.queue),
      batches: record.array(at + Bind.pBindInfo, BindInfo.words, (info) =>
        batchWith(args, info, BindInfo, false, NONE),
      ),
      fence,
      hasUnknownFence: !fence && record.key(at + Bind.fence) !== 0,
    });
  },
  vkQueueWaitIdle: (args, at) =>
    args.call("waitForQueue", {
      queue: args.find(args.device.queues, at + WaitIdle.queue),
      outcome: args.outcome(),
    }),
  vkDeviceWaitIdle: (args) => args.call("waitForDevice", { outcome: args.outcome() }),
} satisfies Decoders;
