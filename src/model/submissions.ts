// What submitting, binding and presenting do to the model.
import { allSecondaries, type TrackedBuffer } from "./buffer";
import type { Batch, Call } from "./calls";
import type { Own } from "./device";
import { submitEvents } from "./event";
import type { TrackedFence } from "./fence";
import { isProven, type Dependency, type Lane, type Point } from "./lane";
import * as lifecycle from "./lifecycle";
import { promiseTimelines, prove } from "./proof";
import type { TrackedQueue } from "./queue";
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
  const timelineSignal = batches.at(-1)?.signals.findLast(({ semaphore }) => semaphore.isTimeline);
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

function submitBuffer(
  { submission, lane, undo }: Enqueuing,
  buffer: TrackedBuffer,
  serial: number,
  batch: number,
  index: number,
): void {
  const submit = (used: TrackedBuffer, through?: TrackedBuffer): void => {
    undo.push(
      lifecycle.submit({
        buffer: used,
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
  };
  // Secondaries first, so that they finish first, and a used-up one takes its primary with it.
  if (buffer.executes) {
    for (const secondary of allSecondaries(buffer)) {
      if (secondary.state === "executable" || secondary.state === "pending")
        submit(secondary, buffer);
    }
  }
  submit(buffer);
}

/** Each batch takes one serial for its waits, then one for each buffer. Returns the last that signals. */
function enqueueBatches(enqueuing: Enqueuing, batches: readonly Batch<Own>[]): number | undefined {
  const {
    submission: { call },
    lane,
    undo,
  } = enqueuing;
  const total = batches.reduce((sum, batch) => sum + 1 + batch.buffers.length, 0);
  let left = total;
  let lastSignal: number | undefined;
  const nextSerial = (): number => call.number - --left / total;
  batches.forEach(({ waits, buffers, signals }, batch) => {
    let serial = nextSerial();
    if (waits.length > 0) {
      addGate(
        enqueuing,
        serial,
        waits.flatMap(({ semaphore, value }) => semaphore.wait(lane, value, call, undo)),
      );
    }
    buffers.forEach((buffer, index) => {
      const before = serial;
      serial = nextSerial();
      if (buffer) submitBuffer(enqueuing, buffer, serial, batch, index);
      if (!buffer?.events) return;
      const { events } = buffer;
      submitEvents(buffer, { lane, serial: before }, { lane, serial });
      undo.push(() => events.forEach(({ event }) => event.dropSettersOf(call)));
    });
    for (const { semaphore, value } of signals)
      semaphore.signal({ lane, serial }, value, call, undo);
    if (signals.length > 0) lastSignal = serial;
  });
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
  const proof = waits.flatMap((semaphore) => semaphore.takeProof(enqueuing.undo));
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
