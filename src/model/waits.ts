// What waits and polls do to the model.
import type { SemaphoreOperation } from "./calls";
import type { Own, TrackedDevice } from "./device";
import type { TrackedFence } from "./fence";
import type { Dependency } from "./lane";
import { prove, proveAny } from "./proof";
import type { TrackedQueue } from "./queue";
import type { CallSite, VulkanObject, WaitTarget } from "./views";

const REMEMBERED_TARGETS = 4;

export interface Outcome {
  readonly device: TrackedDevice;
  readonly site: CallSite;
  /** The number of the latest call when the wait began. */
  readonly began: number;
  readonly done: boolean;
  readonly any: boolean;
}

/** Returns whether there is anything to prove. */
export function remember(
  { device, site, done, any }: Outcome,
  targets: readonly WaitTarget[],
): boolean {
  const kept = targets.length > REMEMBERED_TARGETS ? targets.slice(0, REMEMBERED_TARGETS) : targets;
  device.recentActivity.add({
    kind: "wait",
    call: site,
    done,
    any: any && targets.length > 1,
    targets: kept,
  });
  return done;
}

const plainTarget = (object: VulkanObject): WaitTarget => ({
  object,
  value: undefined,
  submission: undefined,
});

/** A fence that another thread has reset since now stands for later work than was waited for. */
const isCurrent = (fence: TrackedFence, { began }: Outcome): boolean => fence.clearedAt <= began;

function seeSignalled(fence: TrackedFence | undefined, outcome: Outcome): void {
  if (!fence || !isCurrent(fence, outcome)) return;
  prove(fence.proof, outcome.site);
  fence.markSeen();
}

function seeAnySignalled(fences: readonly (TrackedFence | undefined)[], outcome: Outcome): void {
  const possible = fences.filter(
    (fence) => !fence || fence.canBeSignalled || !isCurrent(fence, outcome),
  );
  if (possible.length <= 1) seeSignalled(possible[0], outcome);
  else
    proveAny(
      possible.map((fence) => (fence && isCurrent(fence, outcome) ? fence.proof : [])),
      outcome.site,
    );
}

/** A fence is undefined if vkpool did not see it being created. */
export function waitForFences(
  outcome: Outcome,
  fences: readonly (TrackedFence | undefined)[],
): void {
  const targets: WaitTarget[] = [];
  for (const object of fences) {
    if (object) targets.push({ object, value: undefined, submission: object.submission });
  }
  if (!remember(outcome, targets)) return;
  if (outcome.any) seeAnySignalled(fences, outcome);
  else for (const fence of fences) seeSignalled(fence, outcome);
}

function dependenciesOf({ semaphore: { timeline }, value }: SemaphoreOperation<Own>): Dependency[] {
  return timeline && value !== undefined ? [{ timeline, value }] : [];
}

function canBeMet({
  semaphore: { timeline, shared },
  value = 0n,
}: SemaphoreOperation<Own>): boolean {
  return !timeline || shared || timeline.hasReached(value) || timeline.candidates(value).length > 0;
}

const semaphoreTarget = ({ semaphore, value }: SemaphoreOperation<Own>): WaitTarget => ({
  object: semaphore,
  value,
  submission: undefined,
});

export function waitForSemaphores(
  outcome: Outcome,
  waits: readonly SemaphoreOperation<Own>[],
): void {
  if (!remember(outcome, waits.map(semaphoreTarget))) return;
  const possible = outcome.any ? waits.filter(canBeMet) : [];
  // With no possible cause the device is lost, and everything has finished.
  if (possible.length > 0) proveAny(possible.map(dependenciesOf), outcome.site);
  else prove(waits.flatMap(dependenciesOf), outcome.site);
}

/** Unlike a wait, a poll gives the exact value, and so the very signal that set it. */
export function readCounter(outcome: Outcome, seen: SemaphoreOperation<Own>): void {
  if (!remember(outcome, [semaphoreTarget(seen)])) return;
  const exact =
    seen.semaphore.timeline
      ?.candidates(seen.value ?? 0n)
      .filter(({ value }) => value === seen.value) ?? [];
  if (exact.length > 0)
    proveAny(
      exact.map((signal) => [signal]),
      outcome.site,
    );
  else prove(dependenciesOf(seen), outcome.site);
}

/** Without a queue, the whole device. */
export function waitIdle(outcome: Outcome, queue: TrackedQueue | undefined): void {
  if (!remember(outcome, [plainTarget(queue ?? outcome.device)])) return;
  const queues = queue ? [queue] : [...outcome.device.queues];
  prove(
    queues.flatMap((each) => each.upTo(outcome.began)),
    outcome.site,
  );
}
