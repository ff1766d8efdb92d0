// One VkDevice: applying a call that the shim waits on, and bringing the shim up to date.
import type { Correction, ObjectFacts, Reply } from "../bridge/reply";
import { ReplyFlag } from "../bridge/wire";
import { VerdictCache, createdBy, semaphoreState } from "../cache/verdict-cache";
import { isIdle } from "../engine/facts";
import { semaphoresOf } from "../engine/semaphore-faults";
import type { KeyParts } from "../engine/call-keys";
import type { TrackedDevice } from "../model/device/device";
import { apply } from "../model/effects/apply";
import type { ModelCall } from "../model/effects/calls";
import { ShaderSet } from "../model/objects/shader-sets";
import type { TrackedSemaphore } from "../model/sync/semaphore";
import type { CheckedInstance } from "./instance";
import { typeOf } from "./object-types";

/** Keeps the reply well within its area. What is left out is asked about again. */
const MOST_OBJECT_FACTS = 64;
const MOST_USES = 4096;

/** Once the command is applied, and so has adopted what was unseen. */
function objectFactsOf({ device, objects, unseen, drawnWith }: ModelCall<"vkCmd">): ObjectFacts[] {
  const adopted = unseen.flatMap(({ type, key }) => device.objects.get(type.index, key) ?? []);
  const ambiguous = [...adopted, ...objects, ...drawnWith].filter((each) => each.isAmbiguous);
  const programs = drawnWith.filter((each) => each.detailsAs(ShaderSet));
  return [...new Set([...ambiguous, ...programs])]
    .slice(0, MOST_OBJECT_FACTS)
    .map((object) => ({
      type: object.objectType.index,
      key: object.key,
      isAmbiguous: object.isAmbiguous,
      uses: object.detailsAs(ShaderSet)?.uses ?? [],
    }))
    .filter(({ uses }) => uses.length <= MOST_USES);
}

const correctionOf = (semaphore: TrackedSemaphore): Correction => ({
  type: typeOf(semaphore).value,
  key: semaphore.key,
  state: semaphoreState(semaphore),
  idle: !semaphore.pendingUse,
  proven: semaphore.timeline?.assumed ?? 0,
});

export class CheckedDevice {
  /** Made at the first ask, by when the instance has its rules. */
  private madeCache: VerdictCache | undefined;

  /** `id` is the shim's name for it. */
  constructor(
    readonly id: number,
    readonly tracked: TrackedDevice,
    readonly instance: CheckedInstance,
    private readonly precomputedStates: () => readonly string[],
  ) {}

  /** Applies the call, and says what became of its objects, and whether the like need be asked again. */
  commit(call: ModelCall, hasFindings: boolean): Reply {
    const cache = (this.madeCache ??= new VerdictCache(
      this.tracked,
      this.instance.engine,
      this.precomputedStates(),
    ));
    const keys = this.instance.engine.keyPartsOf(call);
    const flags = cache.needsNewEpoch(call, keys, hasFindings) ? ReplyFlag.NewEpoch : 0;
    const canCache = cache.canCache(call, keys);
    apply(call);
    const created = createdBy(call);
    const hasFailed = "made" in call && call.made.length === 0;
    return {
      flags:
        flags | (this.tracked.unpromisedWaits.list().length > 0 ? ReplyFlag.UnpromisedWaits : 0),
      created: created && cache.stateOf(created),
      corrections: [
        ...this.corrections(keys, cache),
        ...[...new Set(semaphoresOf(call))].map(correctionOf),
      ],
      objects: call.event === "vkCmd" ? objectFactsOf(call) : [],
      cacheEntries: canCache && !hasFailed ? cache.cacheEntries(call, keys, created) : [],
    };
  }

  private corrections(keys: readonly KeyParts[], cache: VerdictCache): Correction[] {
    const subjects = keys.flatMap(({ subject }) => subject?.object ?? []);
    return Array.from(new Set([...subjects, ...this.tracked.queues]), (object) => ({
      type: typeOf(object).value,
      key: object.key,
      state: cache.stateOf(object),
      idle: isIdle(object),
      proven: object.kind === "queue" ? object.submits.proven : 0,
    }));
  }
}
