// Finding what is wrong with a call's use of semaphores. No state id can show that, because one call may
// wait on and signal the same semaphore many times. The shim asks whenever it may be so
// (layer/shadow/sync/semaphores.c).
import type { Call, SemaphoreOperation } from "../model/api/calls";
import type { SemaphoreFault } from "../model/api/semaphores";
import type { TrackedDevice } from "../model/device/device";
import type { JudgedCall, ModelCall, TrackedViews } from "../model/effects/calls";
import { operationsOf } from "../model/effects/submissions";
import { isProven } from "../model/progress/sequence";
import type { TrackedSemaphore } from "../model/sync/semaphore";
import { QueueWalk, blockedSignal, tooFar, type Place } from "./queue-walk";

type Operations = readonly SemaphoreOperation<TrackedViews>[];

/** The semaphores of a call that rules judge. */
export function semaphoresOf(call: ModelCall): TrackedSemaphore[] {
  const listed = (operations: Operations): TrackedSemaphore[] =>
    operations.map(({ semaphore }) => semaphore);
  switch (call.event) {
    case "vkQueueSubmit":
    case "vkQueueBindSparse":
      return listed(call.batches.flatMap(operationsOf));
    case "vkQueuePresentKHR":
    case "vkWaitSemaphores":
      return listed(call.waits);
    case "vkAcquireNextImageKHR":
    case "vkSignalSemaphore":
    case "importPayload":
    case "exportPayload":
      return call.semaphore ? [call.semaphore] : [];
    default:
      return [];
  }
}

function inBatches(call: ModelCall<"vkQueueSubmit" | "vkQueueBindSparse">): SemaphoreFault[] {
  const { queue, batches } = call;
  if (!queue) return [];
  const isSubmit = call.event === "vkQueueSubmit";
  const walk = new QueueWalk(call, queue, isSubmit ? queue.submits : queue.binds, batches);
  const [ending, member] = isSubmit && call.version === 2 ? ["Infos", ".semaphore"] : ["s", ""];
  batches.forEach((batch, number) =>
    walk.addBatch(
      batch,
      (side, index) =>
        `${isSubmit ? "pSubmits" : "pBindInfo"}[${number}].p${side}Semaphore${ending}[${index}]${member}`,
    ),
  );
  return walk.faults;
}

function inPresent(call: ModelCall<"vkQueuePresentKHR">): SemaphoreFault[] {
  const { queue, waits } = call;
  if (!queue) return [];
  const pathOf = (index: number): string => `pPresentInfo->pWaitSemaphores[${index}]`;
  const walk = new QueueWalk(call, queue, queue.presents, []);
  const binary = waits.filter(({ semaphore }) => !semaphore.isTimeline);
  walk.addBatch({ waits: binary, signals: [] }, (_side, index) => pathOf(index));
  return [...ofType(true, waits, pathOf), ...walk.faults];
}

function ofType(
  isTimeline: boolean,
  waits: Operations,
  pathOf: (index: number) => string,
): SemaphoreFault[] {
  return waits
    .filter(({ semaphore }) => semaphore.isTimeline === isTimeline)
    .map(({ semaphore, index }) => ({
      kind: "wrong type",
      semaphore,
      action: "wait",
      at: pathOf(index),
    }));
}

function inUse(place: Place): SemaphoreFault | undefined {
  const { isSharedForGood, pendingUse: use, holdingPresent: present } = place.semaphore;
  if (isSharedForGood) return undefined;
  // Unlike a second signal, this is let through once later work on the present's queue is proven.
  // Without present fences, a program that must not stall has no better moment to go by.
  if (present && !isProven(present)) return { ...place, kind: "held by a present", present };
  return use && { ...place, kind: "in use", use };
}

function inAcquire(place: Place, device: TrackedDevice): SemaphoreFault | undefined {
  const { isTimeline, isShared, state } = place.semaphore;
  if (isTimeline) return { ...place, kind: "wrong type" };
  const earlier = isShared || device.isNewerThanRegistry ? undefined : state.signal;
  const fault = inUse(place);
  // An event may show that a batch is past its waits, though not that it has finished.
  const isPastWait =
    fault?.kind === "in use" &&
    fault.use.action === "wait" &&
    device.lastEventPoll > fault.use.call.number;
  return (
    (isPastWait ? undefined : fault) ?? (earlier && { ...place, kind: "signalled twice", earlier })
  );
}

function inExport(place: Place, device: TrackedDevice): SemaphoreFault | undefined {
  const { semaphore } = place;
  const { signal, lastWait, proof } = semaphore.state;
  if (semaphore.isTimeline || semaphore.isShared || device.isNewerThanRegistry) return undefined;
  if (!signal) return { ...place, kind: "no signal", lastWait };
  const blocker = blockedSignal(device.unpromisedWaits.list(), proof);
  return blocker && { ...place, kind: "signal blocked", signal, blocker };
}

function inHostSignal(
  place: Place,
  device: TrackedDevice,
  value: bigint,
): SemaphoreFault | undefined {
  const { timeline, isShared } = place.semaphore;
  if (!timeline) return { ...place, kind: "wrong type" };
  if (isShared || device.isLost) return undefined;
  const level = timeline.certainLevel(value, device.hasSparseBinds);
  if (level && value <= level.value)
    return { ...place, kind: "not rising", value, passed: level.value, earlier: level.event };
  const pending = timeline.signalsFrom(timeline.assumed + 1n).find((next) => next.value <= value);
  return pending
    ? { ...place, kind: "overtakes a signal", value, pending: pending.event }
    : tooFar(place, device, value);
}

function inSingle(call: JudgedCall, semaphore: TrackedSemaphore): SemaphoreFault | undefined {
  const { device } = call;
  const place = (at: string, action: Place["action"] = "other"): Place => ({
    semaphore,
    action,
    at,
  });
  switch (call.event) {
    case "vkAcquireNextImageKHR": {
      const isFirstVersion = call.site.command === call.event;
      return inAcquire(
        place(isFirstVersion ? "semaphore" : "pAcquireInfo->semaphore", "signal"),
        device,
      );
    }
    case "vkSignalSemaphore":
      return inHostSignal(place("pSignalInfo->semaphore", "signal"), device, call.value);
    case "vkGetSemaphoreCounterValue":
      return semaphore.isTimeline ? undefined : { ...place("semaphore"), kind: "wrong type" };
    case "vkDestroySemaphore":
      return device.isLost ? undefined : inUse(place("semaphore"));
    case "importPayload":
      return inUse(place("pImportSemaphoreFdInfo->semaphore"));
    case "exportPayload":
      return call.isCopy ? inExport(place("pGetFdInfo->semaphore", "wait"), device) : undefined;
    default:
      return undefined;
  }
}

/** A rule's view of a call is the model's own call. */
export function semaphoreFaults(seen: Call): SemaphoreFault[] {
  const call = seen as JudgedCall;
  if (call.event === "vkQueueSubmit" || call.event === "vkQueueBindSparse") return inBatches(call);
  if (call.event === "vkQueuePresentKHR") return inPresent(call);
  if (call.event === "vkWaitSemaphores")
    return ofType(false, call.waits, (index) => `pWaitInfo->pSemaphores[${index}]`);
  const fault = "semaphore" in call && call.semaphore ? inSingle(call, call.semaphore) : undefined;
  return fault ? [fault] : [];
}
