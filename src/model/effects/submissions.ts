// What submitting, binding, presenting and acquiring do to the model.
//
// Positions in a sequence go to each call, each batch, each buffer, and last to the call's fence,
// whether it has one or not. layer/hooks/sync/submit.c counts the same way.
import type { Batch, SemaphoreOperation } from "../api/calls";
import { passRegions } from "../api/chains";
import type { Key } from "../basics/tracked";
import * as lifecycle from "../commands/lifecycle";
import type { TrackedBuffer } from "../commands/objects";
import { submitEvents } from "../commands/recorded-events";
import type { TrackedDevice, TrackedSubmission } from "../device/device";
import type { Attempt } from "../progress/attempt";
import { mergePrerequisites } from "../progress/landmarks";
import { presume } from "../progress/proof";
import { condensed, isKnownMet, type Dependency, type Sequence } from "../progress/sequence";
import type { TrackedFence } from "../sync/fence";
import { TrackedPresent } from "../sync/present";
import type { TrackedQueue } from "../sync/queue";
import { QueueOperation } from "../sync/semaphore";
import { Swapchain } from "../sync/swapchain";
import { isPromised } from "../sync/unpromised";
import type { Effects, TrackedViews, ModelCall } from "./calls";

type QueueCall = ModelCall<"vkQueueSubmit" | "vkQueueBindSparse" | "vkQueuePresentKHR">;
type Operations = readonly SemaphoreOperation<TrackedViews>[];

const REMEMBERED_SUBMITTERS = 16;

const allOf = (
  batches: readonly Pick<Batch<TrackedViews>, "waits" | "signals">[],
  side: "waits" | "signals",
): Operations =>
  batches.length === 1 && batches[0] ? batches[0][side] : batches.flatMap((batch) => batch[side]);

/** One call's work, while it is being put in a sequence. */
class Enqueuing {
  readonly attempt: Attempt;
  private readonly submission: TrackedSubmission;
  private readonly device: TrackedDevice;

  constructor(
    { device, site }: QueueCall,
    queue: TrackedQueue,
    private readonly sequence: Sequence,
    fence: TrackedFence | undefined,
    batches: readonly Pick<Batch<TrackedViews>, "waits" | "signals">[],
  ) {
    const timelineSignal = batches
      .at(-1)
      ?.signals.findLast(({ semaphore }) => semaphore.isTimeline);
    this.device = sequence.owner = device;
    if (sequence.prerequisites.length >= sequence.mergeAt) mergePrerequisites(sequence);
    this.attempt = device.model.attempt(site);
    this.submission = {
      kind: "submission",
      call: site,
      queue,
      fence,
      timelineSignal,
      waits: allOf(batches, "waits"),
      signals: allOf(batches, "signals"),
      sequence,
      after: sequence.last++,
    };
    sequence.lastOrder = site.order;
    device.recentActivity.add(this.submission);
  }

  /** Nothing from here on can finish before these have. */
  require(all: readonly Dependency[], isWait = false): void {
    const dependencies = all.filter((dependency) => !isKnownMet(dependency));
    if (dependencies.length === 0) return;
    const { prerequisites, last } = this.sequence;
    const added = { position: last, dependencies, isWait };
    prerequisites.push(added);
    this.attempt.onFailure(() => prerequisites.last === added && prerequisites.pop());
  }

  /** Returns what the waits depend on. */
  addWaits(waits: Operations, present?: TrackedPresent): readonly Dependency[] {
    const { submission, sequence, attempt } = this;
    const awaited = waits.flatMap(({ semaphore, value }) => {
      const wait = new QueueOperation("wait", submission, sequence, value);
      if (value !== undefined && !isPromised(semaphore, value))
        attempt.onFailure(this.device.unpromisedWaits.add(semaphore, wait));
      return semaphore.wait(wait, attempt, present);
    });
    this.require(awaited, true);
    return awaited;
  }

  /** Returns the position of the last signal, or 0. */
  addBatches(batches: readonly Batch<TrackedViews>[]): number {
    const { sequence } = this;
    let lastSignal = 0;
    batches.forEach(({ waits, buffers, signals, stripeSignals, releasesKeyedMutex }, batch) => {
      sequence.last++;
      const awaited = waits.length > 0 ? this.addWaits(waits) : undefined;
      buffers.forEach((buffer, index) => this.addBuffer(buffer, batch, index, awaited));
      // A stripe's signal counts for its whole batch, as one with a narrow stage mask does.
      if (stripeSignals) for (const signal of stripeSignals) this.addSignal(signal);
      for (const signal of signals) this.addSignal(signal);
      if (signals.length > 0) lastSignal = sequence.last;
      if (releasesKeyedMutex) this.attempt.presumeFinished([sequence.end]);
    });
    return lastSignal;
  }

  finish(fences: readonly (TrackedFence | undefined)[], hasUnknownFence: boolean): void {
    const { sequence, submission, attempt } = this;
    sequence.last++;
    for (const fence of fences) fence?.enqueue(sequence.end, submission, attempt);
    // A wait on that fence would go unnoticed.
    if (hasUnknownFence) attempt.presumeFinished([sequence.end]);
  }

  private addSignal({ semaphore, value }: Operations[number]): void {
    const { submission, sequence, attempt, device } = this;
    // A timeline may hold this signal back until a later wait has taken the first.
    if (semaphore.state.signal && device.unpromisedWaits.list().length > 0)
      semaphore.share("permanent import", attempt.site);
    semaphore.signal(new QueueOperation("signal", submission, sequence, value), attempt);
  }

  private addBuffer(
    buffer: TrackedBuffer | undefined,
    batch: number,
    index: number,
    awaited: readonly Dependency[] | undefined,
  ): void {
    const { sequence, submission, attempt } = this;
    sequence.last++;
    // A buffer that was never ended has just been reported, and stays as it is.
    if (!buffer || buffer.state === "initial" || buffer.state === "recording") return;
    // Secondaries first, so that they finish first, and a used-up one takes its primary with it.
    for (const secondary of buffer.linkedSecondaries) {
      if (lifecycle.isUsable(secondary))
        lifecycle.submit(
          new lifecycle.Use(secondary, sequence, submission, batch, index, buffer),
          attempt,
        );
    }
    lifecycle.submit(
      new lifecycle.Use(buffer, sequence, submission, batch, index, undefined),
      attempt,
    );
    if (buffer.events) submitEvents(buffer, sequence.end, awaited ?? [], attempt);
  }
}

/** For a queue that vkpool does not know, whose work it cannot follow. */
function loseTrackOf(operations: Operations, { site }: QueueCall): void {
  for (const { semaphore } of operations) semaphore.share("permanent import", site);
}

export const operationsOf = ({
  waits,
  signals,
  stripeSignals = [],
}: Batch<TrackedViews>): Operations => [...waits, ...stripeSignals, ...signals];

function submit(call: ModelCall<"vkQueueSubmit">): void {
  const { device, site, queue, batches, fence } = call;
  if (!queue) {
    loseTrackOf(batches.flatMap(operationsOf), call);
    return;
  }
  const { submitters } = device;
  if (submitters.length < REMEMBERED_SUBMITTERS && !submitters.includes(site.thread))
    submitters.push(site.thread);
  const { submits, binds, presents, lastSignal } = queue;
  const previous = submits.lastOrder;
  const work = new Enqueuing(call, queue, submits, fence, batches);
  device.submitCount++;
  device.syncCount++;
  if (binds.lastOrder > previous || presents.lastOrder > previous)
    work.require([binds.end, presents.end]);
  const openBefore = { ...queue.openRegions };
  for (const { buffers } of batches) passRegions(queue.openRegions, buffers);
  const signalled = work.addBatches(batches);
  work.finish([fence], call.hasUnknownFence);
  queue.lastSignal = fence ? submits.last : signalled || lastSignal;
  work.attempt.onFailure(() => {
    // After another thread's submit, what is open without this one is unknown.
    const isLast = submits.lastOrder === call.site.order;
    Object.assign(queue.openRegions, isLast ? openBefore : { label: Infinity, marker: Infinity });
    queue.lastSignal = lastSignal;
    submits.lastOrder = previous;
  });
}

function bindSparse(call: ModelCall<"vkQueueBindSparse">): void {
  const { queue, batches, fence } = call;
  if (!queue) {
    loseTrackOf(batches.flatMap(operationsOf), call);
    return;
  }
  call.device.hasSparseBinds = true;
  const work = new Enqueuing(call, queue, queue.binds, fence, batches);
  work.require([{ sequence: queue.submits, position: queue.lastSignal }]);
  work.addBatches(batches);
  work.finish([fence], call.hasUnknownFence);
}

/** Some swapchains are made by calls that vkpool does not see. */
function swapchainOf({ swapchains }: TrackedDevice, key: Key): Swapchain {
  let swapchain = swapchains.get(key);
  if (!swapchain) swapchains.add((swapchain = new Swapchain(key)));
  return swapchain;
}

function present(call: ModelCall<"vkQueuePresentKHR">): void {
  const { device, site, queue, waits, images } = call;
  if (!queue) {
    loseTrackOf(waits, call);
    return;
  }
  const work = new Enqueuing(call, queue, queue.presents, images[0]?.fence, [
    { waits, signals: [] },
  ]);
  const holds =
    images.length > 0 &&
    images.every(({ swapchain }) => swapchainOf(device, swapchain).holdsSemaphores);
  const point = new TrackedPresent(site, queue, images[0]?.index ?? 0, !holds);
  const awaited = condensed(work.addWaits(waits, point));
  if (images.some(({ id, fence }) => id > 0n || fence)) queue.watchedPresents = point.position;
  for (const image of images)
    swapchainOf(device, image.swapchain).present(image, point, awaited, work.attempt);
  work.finish(
    images.map(({ fence }) => fence),
    false,
  );
}

function acquire({
  device,
  site,
  swapchain: key,
  image,
  semaphore,
  fence,
}: ModelCall<"acquire">): void {
  const swapchain = swapchainOf(device, key);
  const attempt = device.model.attempt(site);
  swapchain.release(image);
  device.recentAcquires.add({ call: site, image, semaphore });
  const sequence =
    fence &&
    swapchain.startAcquire(
      image,
      attempt,
      () => device.fences.has(fence) && fence.acquiredBy === site,
    );
  semaphore?.promise(
    sequence ? [{ sequence, position: 1 }] : swapchain.dependenciesOf(image),
    attempt,
  );
  if (sequence) fence.enqueue(sequence.end, undefined, attempt);
}

/** A present that fails may give its images back at once, and no acquire will say so. */
export function releaseSemaphores({ waits }: ModelCall<"vkQueuePresentKHR">): void {
  for (const { semaphore } of waits) {
    const { present } = semaphore.state;
    if (present) present.isReleased = true;
  }
}

/** `order` is that of the call which the driver failed. */
export function takeBackSubmission({ device, site, queue }: QueueCall, order: number): void {
  if (!queue) return;
  // If another thread has used the queue since, the two calls' work cannot be untangled.
  const isTangled = queue.sequences.some(({ lastOrder }) => lastOrder > order);
  device.model.takeBack(site.thread);
  if (isTangled) presume(device.workUpTo(queue, site.order), site);
}

export const SUBMISSION_EFFECTS = {
  vkQueueSubmit: submit,
  vkQueueBindSparse: bindSparse,
  vkQueuePresentKHR: present,
  acquire,
} satisfies Partial<Effects>;
