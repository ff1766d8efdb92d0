// What waits and polls do to the model.
import type { SemaphoreOperation } from "../api/calls";
import type { CallSite, VulkanObject, WaitTarget } from "../api/views";
import { prove } from "../progress/proof";
import { UNKNOWN_SIGNAL, isObserved, type Dependency, type Point } from "../progress/sequence";
import type { TrackedFence } from "../sync/fence";
import type { Effects, ModelCall, TrackedViews } from "./calls";

const REMEMBERED_TARGETS = 4;

type ValueWait = Omit<SemaphoreOperation<TrackedViews>, "index">;

type WaitCall = Extract<ModelCall, { outcome: unknown }>;

/** Returns whether what it waited for has happened. */
function remember(
  { device, site, outcome }: WaitCall,
  targets: readonly WaitTarget[],
  any = false,
): boolean {
  const done = outcome.result === "done";
  device.syncCount++;
  device.isLost ||= outcome.isDeviceLost;
  device.recentActivity.add({
    kind: "wait",
    call: site,
    done,
    any: any && targets.length > 1,
    targets: targets.length > REMEMBERED_TARGETS ? targets.slice(0, REMEMBERED_TARGETS) : targets,
  });
  return done;
}

const targetOf = (object: VulkanObject, value?: bigint): WaitTarget => ({
  object,
  value,
  submission: undefined,
});

/** Whether a miss could settle an earlier wait. */
const isTellingMiss = ({ device, outcome }: WaitCall): boolean =>
  outcome.result === "not ready" && !device.observations.isEmpty;

/** A wait for all that times out shows something only if just one thing can have been missing. */
const surelyMissed = <T>(unproven: readonly T[], any: boolean): readonly T[] =>
  any || unproven.length === 1 ? unproven : [];

function waitForFences(call: ModelCall<"waitForFences">): void {
  const { device, site, any, outcome } = call;
  const fences = call.fences.filter((fence) => fence !== undefined);
  // A fence that another thread has reset since now stands for later work than was waited for.
  const proofOf = (fence: TrackedFence): TrackedFence["proof"] =>
    fence.clearedAt <= outcome.began ? fence.proof : [];
  const targets = fences.map((object) => ({
    object,
    value: undefined,
    submission: object.submission,
    signalledBy: object.submission ? undefined : object.signalOutsideQueues,
  }));

  if (!remember(call, targets, any)) {
    if (!isTellingMiss(call)) return;
    const missed = surelyMissed(
      fences.filter(({ isUsed, proof }) => !isUsed || !proof.every(isObserved)),
      any,
    );
    device.observations.ruleOut(missed.flatMap(proofOf), outcome.began, site);
  } else if (any) {
    const possible = fences.filter(
      ({ isShared, isUsed, proof, clearedAt }) =>
        isShared || isUsed || proof.length > 0 || clearedAt > outcome.began,
    );
    device.observations.proveAny(
      possible.map((fence) => (fence.isShared ? [UNKNOWN_SIGNAL] : proofOf(fence))),
      site,
    );
  } else {
    for (const fence of fences) prove(proofOf(fence), site);
  }
}

/** The work that a timeline's value needs, if there is evidently one signal for it. */
function dependenciesOf({ semaphore: { timeline, isShared }, value }: ValueWait): Dependency[] {
  if (isShared) return [UNKNOWN_SIGNAL];
  if (!timeline || value === undefined || timeline.hasReached(value)) return [];
  const candidates = timeline.candidates(value);
  return candidates.length === 1 ? candidates : [timeline.reaching(value)];
}

function canBeMet({ semaphore: { timeline, isShared }, value = 0n }: ValueWait): boolean {
  return (
    isShared || !timeline || timeline.hasReached(value) || timeline.candidates(value).length > 0
  );
}

function ruleOutValues({ device, site, outcome }: WaitCall, missed: readonly ValueWait[]): void {
  const signals = missed.flatMap(
    ({ semaphore, value = 0n }) => semaphore.timeline?.candidates(value) ?? [],
  );
  device.observations.ruleOut(signals, outcome.began, site);
}

function waitForSemaphores(call: ModelCall<"waitForSemaphores">): void {
  const { device, site, waits, any } = call;
  if (
    !remember(
      call,
      waits.map(({ semaphore, value }) => targetOf(semaphore, value)),
      any,
    )
  ) {
    if (isTellingMiss(call))
      ruleOutValues(
        call,
        surelyMissed(
          waits.filter((wait) => dependenciesOf(wait).length > 0),
          any,
        ),
      );
    return;
  }
  const only = waits.length === 1 ? waits[0] : undefined;
  if (only) only.semaphore.timeline?.see(only.value ?? 0n);
  else if (!any) for (const { semaphore, value = 0n } of waits) semaphore.timeline?.see(value);
  const possible = any ? waits.filter(canBeMet) : [];
  // With no possible cause the device is lost, and everything has finished.
  const options =
    possible.length > 0
      ? possible.map(dependenciesOf)
      : [only ? dependenciesOf(only) : waits.flatMap(dependenciesOf)];
  device.observations.proveAny(options, site);
}

/** Unlike a wait, a poll gives the exact value, and so the very signal that set it. */
function readCounter(call: ModelCall<"readCounter">): void {
  const { device, site, semaphore, value } = call;
  if (!semaphore || !remember(call, [targetOf(semaphore, value)])) return;
  semaphore.timeline?.see(value);
  const exact =
    semaphore.timeline?.candidates(value).filter((signal) => signal.value === value) ?? [];
  device.observations.proveAny(
    exact.length > 0 ? exact.map((signal) => [signal]) : [dependenciesOf({ semaphore, value })],
    site,
  );
  if (!device.observations.isEmpty) ruleOutValues(call, [{ semaphore, value: value + 1n }]);
}

function proveIdle(work: readonly Point[], site: CallSite): void {
  for (const { sequence, position } of work) sequence.idleUpTo = position;
  prove(work, site);
}

function waitForQueue(call: ModelCall<"waitForQueue">): void {
  const { device, site, queue, outcome } = call;
  if (!queue || !remember(call, [targetOf(queue)])) return;
  queue.watchedPresents = queue.presents.last;
  proveIdle(device.workUpTo(queue, outcome.began), site);
}

function waitForDevice(call: ModelCall<"waitForDevice">): void {
  const { device, site, outcome } = call;
  if (!remember(call, [targetOf(device)])) return;
  for (const queue of device.queues) queue.watchedPresents = queue.presents.last;
  const work = [...device.queues].flatMap((queue) => device.workUpTo(queue, outcome.began));
  const acquires = [...device.swapchains].flatMap((swapchain) =>
    swapchain.acquiresUpTo(outcome.began),
  );
  proveIdle([...work, ...acquires], site);
}

function pollEvent(call: ModelCall<"pollEvent">): void {
  const { device, site, target, outcome } = call;
  device.lastEventPoll = site.number;
  const state = remember(call, []) ? "set" : "reset";
  if (outcome.result !== "failed") target?.see(state, outcome.began, site, device.observations);
}

function waitForPresent(call: ModelCall<"waitForPresent">): void {
  if (remember(call, [])) prove(call.swapchain?.proofOf(call.id) ?? [], call.site);
}

function readPresentTimings(call: ModelCall<"readPresentTimings">): void {
  for (const id of call.ids) call.swapchain?.seeTiming(call.namedBy, id, call.site);
}

export const WAIT_EFFECTS = {
  waitForFences,
  waitForSemaphores,
  readCounter,
  waitForQueue,
  waitForDevice,
  pollEvent,
  waitForPresent,
  readPresentTimings,
} satisfies Partial<Effects>;
