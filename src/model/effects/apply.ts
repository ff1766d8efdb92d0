// The one way in which a call changes the model, for the live checker and for checkRule alike.
import { Result } from "../../vulkan/constants";
import type { CallEvent } from "../api/calls";
import * as lifecycle from "../commands/lifecycle";
import type { Effects, ModelCall, ModelEvent } from "./calls";
import { OBJECT_EFFECTS } from "./objects";
import { POOL_EFFECTS, poolActedOn } from "./pools";
import { SCOPE_EFFECTS } from "./scopes";
import { SUBMISSION_EFFECTS, releaseSemaphores, takeBackSubmission } from "./submissions";
import { SYNC_OBJECT_EFFECTS } from "./sync-objects";
import { WAIT_EFFECTS } from "./waits";

/** With any other error, a present still waits on its semaphores. */
const UNQUEUED_PRESENT: readonly number[] = [
  Result.OutOfHostMemory,
  Result.OutOfDeviceMemory,
  Result.ValidationFailed,
];

const nothing = (): void => undefined;

/** A call that rules judge may have no effect. Any other is logged only for its effect. */
const EFFECTS: Partial<Effects> & Effects<Exclude<ModelEvent, CallEvent | "nothing">> = {
  ...POOL_EFFECTS,
  ...SUBMISSION_EFFECTS,
  ...SYNC_OBJECT_EFFECTS,
  ...WAIT_EFFECTS,
  ...OBJECT_EFFECTS,
  ...SCOPE_EFFECTS,
};

export type Effect = (call: ModelCall) => void;

export const effectOf = (event: ModelEvent): Effect => (EFFECTS[event] ?? nothing) as Effect;

/** For a call that goes to the driver. */
export function apply(call: ModelCall): void {
  effectOf(call.event)(call);
}

/**
 * For a call that was applied at that order and that the driver then failed, or any that found the
 * device lost. Returns how to correct the model, or undefined if there is nothing to take back.
 */
export function correctionFor(
  call: ModelCall,
  result: number,
  order: number,
): (() => void) | undefined {
  call.device.isLost ||= result === Result.DeviceLost;
  switch (call.event) {
    case "vkBeginCommandBuffer":
      return () => lifecycle.failBegin(call.buffer, call.site);
    case "vkEndCommandBuffer":
      return () => lifecycle.failEnd(call.buffer, call.site);
    // A failed reset may have left the recordings as they were.
    case "vkResetCommandBuffer":
      return () => lifecycle.excuse(call.buffer);
    case "vkResetCommandPool":
      return () => [...(poolActedOn(call)?.buffers ?? [])].forEach(lifecycle.excuse);
    case "vkQueueSubmit":
    case "vkQueueBindSparse":
      return result === Result.DeviceLost ? undefined : () => takeBackSubmission(call, order);
    case "vkQueuePresentKHR":
      if (UNQUEUED_PRESENT.includes(result)) return () => takeBackSubmission(call, order);
      releaseSemaphores(call);
      return undefined;
    case "vkSignalSemaphore":
    case "changeEvent":
      return () => call.device.model.takeBack(call.site.thread);
    default:
      return undefined;
  }
}
