// What submitting, binding and presenting do to the model.
import { allSecondaries, type TrackedBuffer } from "./buffer";
import type { Batch, Call } from "./calls";
import type { Own } from "./device";
import type { TrackedFence } from "./fence";
import { isProven, latestPoints, type Dependency, type Lane, type Point, type Use } from "./lane";
import * as lifecycle from "./lifecycle";
import { promiseTimelines, prove } from "./proof";
import type { TrackedQueue } from "./queue";
import { submitEvents } from "./recorded-events";
import type { TrackedSemaphore, Undo } from "./semaphore";
import type { Swapchain } from "./swapchain";
import type { CallSite, Submission } from "./views";

/** Past this many unproven waits in a lane, the oldest is taken for over. */
const GATES_PER_LANE = 4096;

/** One call's work, while it is being put on a lane. */
interface Enqueuing {
  readonly submission: Submission;
  readonly lane: Lane;
  readonly undo: Undo[];
}

function start(
  queue: TrackedQueue,
  lane: Lane,
  call: CallSite,
  fence: TrackedFence | undefined,
  batches: readonly Batch<Own>[],
): Enqueuing {
  const signals = batches[batches.length - 1]?.signals;
  const timelineSignal = signals?.length
    ? signals.findLast(({ semaphore }) => semaphore.isTimeline)
    : undefined;
  const submission: Submission = { kind: "submission", call, queue, fence, timelineSignal };
  const undo: Undo[] = [];
  queue.latest = { call: call.number, undo };
  queue.device.recentActivity.add(submission);
  lane.last = call.number;
  return { submission, lane, undo };
}

function addGate(
  { submission, lane, undo }: Enqueuing,
  serial: number,
  all: readonly Dependency[],
): void {
  const dependencies = all.filter((dependency) => !("lane" in dependency && isProven(dependency)));
  if (dependencies.length === 0) return;
  const gate = { serial, dependencies };
  lane.gates.push(gate);
  undo.push(() => {
    if (lane.gates.last === gate) lane.gates.pop();
  });
  const oldest = lane.gates.length > GATES_PER_LANE ? lane.gates.shift() : undefined;
  if (!oldest) return;
  prove(oldest.dependencies, submission.call);
  promiseTimelines(oldest.dependencies);
}

type Place = Pick<Use, "serial" | "batch" | "index">;

function use(
  { submission, lane, undo }: Enqueuing,
  buffer: TrackedBuffer,
  { serial, batch, index }: Place,
  through?: TrackedBuffer,
): void {
  undo.push(
    lifecycle.submit({
      buffer,
      lane,
      serial,
      submission,
      batch,
      index,
      through,
      earlier: undefined,
      later: undefined,
    }),
  );
}

function submitSecondaries(enqueuing: Enqueuing, buffer: TrackedBuffer, place: Place): void {
  for (const secondary of allSecondaries(buffer)) {
    if (secondary.state === "executable" || secondary.state === "pending")
      use(enqueuing, secondary, place, buffer);
  }
}

function enqueueEvents(
  { submission, lane, undo }: Enqueuing,
  buffer: TrackedBuffer,
  before: number,
  serial: number,
): void {
  const { events = [] } = buffer;
  submitEvents(buffer, { lane, serial: before }, { lane, serial });
  undo.push(() => events.forEach(({ event }) => event.dropSettersOf(submission.call)));
}

function enqueueWaits(enqueuing: Enqueuing, serial: number, { waits }: Batch<Own>): void {
  const { submission, lane, undo } = enqueuing;
  addGate(
    enqueuing,
    serial,
    waits.flatMap(({ semaphore, value }) => semaphore.wait(lane, value, submission.call, undo)),
  );
}

function enqueueSignals(
  { submission, lane, undo }: Enqueuing,
  serial: number,
  { signals }: Batch<Own>,
): void {
  for (const { semaphore, value } of signals)
    semaphore.signal({ lane, serial }, value, submission.call, undo);
}

/** Each batch takes one serial for its waits, then one for each buffer. Returns the last that signals. */
function enqueueBatches(enqueuing: Enqueuing, batches: readonly Batch<Own>[]): number | undefined {
  const end = enqueuing.submission.call.number;
  let total = 0;
  for (const { buffers } of batches) total += 1 + buffers.length;
  let left = total;
  let lastSignal: number | undefined;
  let batch = 0;
  for (const contents of batches) {
    let serial = end - --left / total;
    if (contents.waits.length > 0) enqueueWaits(enqueuing, serial, contents);
    for (let index = 0; index < contents.buffers.length; index++) {
      const before = serial;
      serial = end - --left / total;
      const buffer = contents.buffers[index];
      // A buffer that was never ended has just been reported, and stays as it is.
      if (!buffer || buffer.state === "initial" || buffer.state === "recording") continue;
      const place = { serial, batch, index };
      // Secondaries first, so that they finish first, and a used-up one takes its primary with it.
      if (buffer.executes) submitSecondaries(enqueuing, buffer, place);
      use(enqueuing, buffer, place);
      if (buffer.events) enqueueEvents(enqueuing, buffer, before, serial);
    }
    if (contents.signals.length > 0) {
      enqueueSignals(enqueuing, serial, contents);
      lastSignal = serial;
    }
    batch++;
  }
  return lastSignal;
}

/** A serial after all of the previous call, and before all of this one. */
const justBefore = (call: CallSite): number => call.number - 1 + 2 ** -21;

function finish(
  { submission, lane, undo }: Enqueuing,
  fence: TrackedFence | undefined,
  hasUnknownFence: boolean,
): void {
  const point: Point = { lane, serial: submission.call.number };
  if (fence) undo.push(fence.enqueue(submission, point));
  // A wait on that fence would go unnoticed.
  if (hasUnknownFence) prove([point], submission.call);
}

export type QueueWork = Pick<
  Call<"vkQueueSubmit", Own>,
  "site" | "queue" | "batches" | "fence" | "hasUnknownFence"
>;

export function submit({ site, queue, batches, fence, hasUnknownFence }: QueueWork): void {
  if (!queue) return;
  const { work, binds, presents, lastSignal } = queue;
  const previous = work.last;
  const enqueuing = start(queue, work, site, fence, batches);
  queue.device.submitCount++;
  if (binds.last > previous || presents.last > previous) {
    addGate(
      enqueuing,
      justBefore(site),
      [binds, presents].map((lane) => ({ lane, serial: lane.last })),
    );
  }
  const signalled = enqueueBatches(enqueuing, batches);
  finish(enqueuing, fence, hasUnknownFence);
  queue.lastSignal = fence ? site.number : (signalled ?? lastSignal);
  enqueuing.undo.push(() => {
    queue.lastSignal = lastSignal;
    work.last = previous;
  });
}

export function bindSparse({ site, queue, batches, fence, hasUnknownFence }: QueueWork): void {
  if (!queue) return;
  const enqueuing = start(queue, queue.binds, site, fence, batches);
  addGate(enqueuing, justBefore(site), [{ lane: queue.work, serial: queue.lastSignal }]);
  enqueueBatches(enqueuing, batches);
  finish(enqueuing, fence, hasUnknownFence);
}

export interface PresentedImage {
  readonly swapchain: Swapchain;
  readonly index: number;
  /** 0 if it has none. */
  readonly id: bigint;
  readonly fence: TrackedFence | undefined;
}

export function present(
  site: CallSite,
  queue: TrackedQueue,
  waits: readonly TrackedSemaphore[],
  images: readonly PresentedImage[],
): void {
  const enqueuing = start(queue, queue.presents, site, images[0]?.fence, []);
  const proof = latestPoints(waits.flatMap((semaphore) => semaphore.takeProof(enqueuing.undo)));
  addGate(enqueuing, site.number, proof);
  for (const { swapchain, index, id, fence } of images) {
    swapchain.presented.set(index, proof);
    swapchain.addPresent(id, { lane: queue.presents, serial: site.number });
    finish(enqueuing, fence, false);
  }
}

/** The driver failed the call numbered `call`. */
export function failSubmission(
  queue: TrackedQueue,
  call: number,
  deviceLost: boolean,
  site: CallSite,
): void {
  const { latest } = queue;
  queue.latest = undefined;
  // On a lost device nobody knows what became of the work.
  if (deviceLost || latest?.call !== call) prove(queue.upTo(call), site);
  else for (const undo of latest.undo.reverse()) undo();
}
