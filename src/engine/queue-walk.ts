// The waits and signals of one queue call, judged in submission order without changing the model.
import type { Batch, SemaphoreOperation, ValueCounts } from "../model/api/calls";
import type {
  FaultPlace,
  SemaphoreEvent,
  SemaphoreFault,
  UnpromisedWait,
} from "../model/api/semaphores";
import type { CallSite } from "../model/api/views";
import type { TrackedDevice } from "../model/device/device";
import type { TrackedViews } from "../model/effects/calls";
import { precedes } from "../model/progress/precedence";
import { isProven, type Dependency, type Sequence } from "../model/progress/sequence";
import type { Timeline } from "../model/progress/timeline";
import type { TrackedQueue } from "../model/sync/queue";
import type { QueueOperation, TrackedSemaphore } from "../model/sync/semaphore";
import { isPromised, type TrackedUnpromisedWait } from "../model/sync/unpromised";

type Operation = SemaphoreOperation<TrackedViews>;
type Operations = Pick<
  Batch<TrackedViews>,
  "waits" | "signals" | "stripeSignals" | "unevenWaits" | "unevenSignals"
>;

/** Not `instanceof`: a user's rule runs this from the package's entry, which has classes of its own. */
const isOnQueue = (event: SemaphoreEvent | undefined): event is QueueOperation =>
  event !== undefined && "sequence" in event;

export type Place = FaultPlace & { readonly semaphore: TrackedSemaphore };
type PathOf = (side: "Wait" | "Signal", index: number) => string;

export function blockedSignal(
  waits: readonly TrackedUnpromisedWait[],
  proof: readonly Dependency[],
): UnpromisedWait | undefined {
  return waits.length > 0 ? waits.find(precedes(proof)) : undefined;
}

/** Compares the value with the least that the counter has, and with the highest that is on its way. */
export function tooFar(
  place: Place,
  { maxTimelineDifference: limit }: TrackedDevice,
  value: bigint,
): SemaphoreFault | undefined {
  const { timeline } = place.semaphore;
  if (!timeline) return undefined;
  const { assumed, highest, highestAwaited } = timeline;
  const other =
    value - assumed > limit
      ? assumed
      : [highest, highestAwaited].find((ahead) => ahead - value > limit);
  return other === undefined ? undefined : { ...place, kind: "too far", value, other };
}

/** A semaphore as the call has left it so far. */
interface Draft {
  hasTemporaryImport: boolean;
  isHeld: boolean;
  /** It has two signals, and a timeline may yet put a wait between them. */
  isUnordered: boolean;
  signal: SemaphoreEvent | undefined;
  lastWait: SemaphoreEvent | undefined;
  proof: readonly Dependency[];
  /** For a signal of this call: the wait that holds it back. */
  blocker: UnpromisedWait | undefined;
  /** For a timeline: the values that this call has given it, and the highest that it has passed. */
  readonly given: Map<bigint, SemaphoreEvent & Pick<Draft, "blocker">>;
  passed: SemaphoreEvent | undefined;
}

export class QueueWalk {
  readonly faults: SemaphoreFault[] = [];
  private readonly device: TrackedDevice;
  private readonly site: CallSite;
  private readonly drafts = new Map<TrackedSemaphore, Draft>();
  private readonly ownPromises = new Map<TrackedSemaphore, bigint>();
  private readonly unpromised: readonly TrackedUnpromisedWait[];
  /** What the next signal comes after, and the unpromised wait among that. */
  private awaited: Dependency[] = [];
  private blocker: UnpromisedWait | undefined = undefined;

  constructor(
    { device, site }: { device: TrackedDevice; site: CallSite },
    private readonly queue: TrackedQueue,
    private readonly sequence: Sequence,
    batches: readonly Operations[],
  ) {
    this.device = device;
    this.site = site;
    for (const { semaphore, value = 0n } of batches.flatMap(({ signals }) => signals))
      if (value > (this.ownPromises.get(semaphore) ?? 0n)) this.ownPromises.set(semaphore, value);
    this.unpromised = device.unpromisedWaits.list((wait) => this.promises(wait));
    if (!sequence.isOrdered) return;
    this.awaited.push(sequence.end);
    this.blocker = blockedSignal(this.unpromised, this.awaited);
  }

  addBatch(batch: Operations, pathOf: PathOf): void {
    const { waits, signals, stripeSignals = [], unevenWaits, unevenSignals } = batch;
    const waitAt = ({ semaphore, index }: Operation): Place => ({
      semaphore,
      action: "wait",
      at: pathOf("Wait", index),
    });
    const signalAt = ({ semaphore, index }: Operation): Place => ({
      semaphore,
      action: "signal",
      at: pathOf("Signal", index),
    });
    const lacksValues = this.checkValues(waits, unevenWaits, waitAt);
    if (!lacksValues || unevenSignals?.values !== undefined)
      this.checkValues(signals, unevenSignals, signalAt);

    for (const wait of waits) this.note(this.wait(wait, waitAt(wait)));
    // The rules about signals speak only of the batch's own.
    for (const signal of stripeSignals) this.signal(signal, signalAt(signal), waits);
    for (const signal of signals) this.note(this.signal(signal, signalAt(signal), waits));
    // The signals of one batch have no order among themselves.
    if (this.sequence.isOrdered) for (const signal of signals) this.pass(signal, "signal");
    else {
      this.awaited = [];
      this.blocker = undefined;
      for (const draft of this.drafts.values()) draft.passed = undefined;
    }
  }

  private checkValues(
    operations: readonly Operation[],
    counts: ValueCounts | undefined,
    placeOf: (operation: Operation) => Place,
  ): boolean {
    const timeline = operations.find(({ semaphore }) => semaphore.isTimeline);
    if (!counts || !timeline) return false;
    const { values: valueCount, semaphores: semaphoreCount } = counts;
    const place = placeOf(timeline);
    this.note(
      valueCount === undefined
        ? { ...place, kind: "no values" }
        : { ...place, kind: "uneven values", valueCount, semaphoreCount },
    );
    return true;
  }

  private wait(operation: Operation, place: Place): SemaphoreFault | undefined {
    const { semaphore, value } = operation;
    if (semaphore.isSharedForGood) return undefined;
    if (!semaphore.timeline) return this.waitOnBinary(place);
    if (value === undefined || this.device.isLost) return undefined;
    const wait = { semaphore, value, call: this.site };
    const signal = semaphore.timeline.onlySignalOf(value);
    if (signal) this.comeAfter([signal]);
    else if (!isPromised(semaphore, value) && !this.promises(wait)) this.blocker ??= wait;
    else if (!isPromised(semaphore, value))
      this.blocker ??= this.draftOf(semaphore).given.get(value)?.blocker;
    this.pass(operation, "wait");
    return tooFar(place, this.device, value);
  }

  private waitOnBinary(place: Place): SemaphoreFault | undefined {
    const draft = this.draftOf(place.semaphore);
    const { signal, lastWait, proof } = draft;
    draft.lastWait = this.event("wait");
    draft.isHeld = false;
    if (draft.hasTemporaryImport) {
      draft.hasTemporaryImport = false;
      return undefined;
    }
    draft.signal = undefined;
    if (this.device.isNewerThanRegistry || draft.isUnordered) return undefined;
    if (!signal) {
      const isElsewhere =
        isOnQueue(lastWait) && lastWait.queue !== this.queue && !isProven(lastWait);
      return isElsewhere
        ? { ...place, kind: "awaited elsewhere", lastWait }
        : { ...place, kind: "no signal", lastWait };
    }
    this.awaited.push(...proof);
    // What blocks an acquire was reported at the image's last present.
    const blocker = signal.queue && (draft.blocker ?? blockedSignal(this.unpromised, proof));
    return blocker && { ...place, kind: "signal blocked", signal, blocker };
  }

  private signal(
    { semaphore, value }: Operation,
    place: Place,
    waits: readonly Operation[],
  ): SemaphoreFault | undefined {
    const { timeline } = semaphore;
    if (semaphore.isSharedForGood) return undefined;
    if (!timeline) return this.signalBinary(place);
    if (value === undefined || this.device.isLost) return undefined;
    const { given } = this.draftOf(semaphore);
    const own = waits.find((wait) => wait.semaphore === semaphore && (wait.value ?? -1n) >= value);
    const fault: SemaphoreFault | undefined = own
      ? { ...place, kind: "below its own wait", value, awaited: own.value ?? 0n }
      : (this.notRising(place, timeline, value) ?? tooFar(place, this.device, value));
    given.set(value, { ...this.event("signal", value), blocker: this.blocker });
    return fault;
  }

  private signalBinary(place: Place): SemaphoreFault | undefined {
    const draft = this.draftOf(place.semaphore);
    const present = draft.isHeld ? place.semaphore.holdingPresent : undefined;
    const earlier = draft.signal;
    draft.isHeld = false;
    draft.isUnordered ||= earlier !== undefined && (this.unpromised.length > 0 || !!this.blocker);
    if (draft.hasTemporaryImport || draft.isUnordered) return undefined;
    Object.assign(draft, { signal: this.event("signal"), proof: [], blocker: this.blocker });
    if (earlier && !this.device.isNewerThanRegistry)
      return { ...place, kind: "signalled twice", earlier };
    return present && { ...place, kind: "held by a present", present };
  }

  private notRising(place: Place, timeline: Timeline, value: bigint): SemaphoreFault | undefined {
    const { given, passed } = this.draftOf(place.semaphore);
    const reached = timeline.certainLevel(value, this.device.hasSparseBinds);
    const notBelow = timeline.signalsFrom(value);
    const comesFirst = notBelow.length > 0 ? precedes(this.awaited) : undefined;
    // Of two signals with one value, whichever comes second is wrong.
    const earlier = [
      given.get(value),
      passed,
      notBelow.find((other) => other.value === value || comesFirst?.(other))?.event,
      this.sequence.isOrdered ? timeline.highestWaitIn(this.sequence) : undefined,
    ].find((event) => (event?.value ?? -1n) >= value);
    if (reached && value <= reached.value)
      return { ...place, kind: "not rising", value, passed: reached.value, earlier: reached.event };
    return earlier && { ...place, kind: "not rising", value, passed: earlier.value ?? 0n, earlier };
  }

  private pass({ semaphore, value }: Operation, action: "wait" | "signal"): void {
    if (value === undefined) return;
    const draft = this.draftOf(semaphore);
    if (value > (draft.passed?.value ?? -1n)) draft.passed = this.event(action, value);
  }

  private comeAfter(dependencies: readonly Dependency[]): void {
    this.awaited.push(...dependencies);
    this.blocker ??= blockedSignal(this.unpromised, dependencies);
  }

  /** Whether this very call signals the value. */
  private promises(wait: { semaphore: TrackedSemaphore; value: bigint }): boolean {
    return wait.value <= (this.ownPromises.get(wait.semaphore) ?? 0n);
  }

  private event(action: "wait" | "signal", value?: bigint): SemaphoreEvent {
    return { action, call: this.site, queue: this.queue, submission: undefined, value };
  }

  private draftOf(semaphore: TrackedSemaphore): Draft {
    const { hasTemporaryImport, signal, lastWait, proof } = semaphore.state;
    const draft = this.drafts.get(semaphore) ?? {
      hasTemporaryImport,
      isHeld: true,
      isUnordered: false,
      signal,
      lastWait,
      proof,
      blocker: undefined,
      given: new Map(),
      passed: undefined,
    };
    this.drafts.set(semaphore, draft);
    return draft;
  }

  private note(fault: SemaphoreFault | undefined): void {
    if (fault) this.faults.push(fault);
  }
}
