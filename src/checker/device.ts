// One VkDevice: applying a call that the shim waits on, and bringing the shim up to date.
import type { Correction, Reply } from "../bridge/reply";
import { ReplyFlag } from "../bridge/wire";
import { Clearance } from "../engine/clearance";
import { isIdle, type Mirrored } from "../engine/facts";
import type { StepKey } from "../engine/step-keys";
import type { TrackedDevice } from "../model/device/device";
import { apply } from "../model/effects/apply";
import type { ModelCall } from "../model/effects/calls";
import type { CheckedInstance } from "./instance";
import { OBJECT_TYPES } from "./object-types";

/** What the call has made, or one of several that are alike, if the shim keeps a state for it. */
function createdBy(call: ModelCall): Mirrored | undefined {
  const { pools, fences, model } = call.device;
  const key = "made" in call ? call.made[0] : undefined;
  if (key === undefined) return undefined;
  if (call.event === "vkAllocateCommandBuffers") return model.buffers.get(key);
  if (call.event === "vkCreateCommandPool") return pools.get(key);
  return call.event === "createFence" ? fences.get(key) : undefined;
}

export class CheckedDevice {
  /** Made at the first ask, by when the instance has its rules. */
  private madeClearance: Clearance | undefined;

  /** `id` is the shim's name for it. */
  constructor(
    readonly id: number,
    readonly tracked: TrackedDevice,
    readonly instance: CheckedInstance,
  ) {}

  /** Applies the call, and says what became of its objects, and whether the like need be asked again. */
  commit(call: ModelCall, hasFindings: boolean): Reply {
    const clearance = (this.madeClearance ??= new Clearance(this.tracked, this.instance.engine));
    const keys = this.instance.engine.stepKeysOf(call);
    const flags = clearance.mustForget(call, keys, hasFindings) ? ReplyFlag.Forget : 0;
    const canClear = clearance.canClear(call, keys);
    apply(call);
    const created = createdBy(call);
    const hasFailed = "made" in call && call.made.length === 0;
    return {
      flags,
      created: created && clearance.stateOf(created),
      corrections: this.corrections(keys, clearance),
      cleanSteps: canClear && !hasFailed ? clearance.cleanSteps(call, keys, created) : [],
    };
  }

  private corrections(keys: readonly StepKey[], clearance: Clearance): Correction[] {
    const subjects = keys.flatMap(({ subject }) => subject?.object ?? []);
    return Array.from(new Set([...subjects, ...this.tracked.queues]), (object) => ({
      type: OBJECT_TYPES[object.kind].value,
      key: object.key,
      state: clearance.stateOf(object),
      idle: isIdle(object),
      proven: object.kind === "queue" ? object.submits.proven : 0,
    }));
  }
}
