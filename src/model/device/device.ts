import type { Settings } from "../../settings/defaults";
import type { ObjectType } from "../../vulkan/objects";
import type { CallSite, Device, QueueFamily, Submission, Thread, Wait } from "../api/views";
import { HandleMap, Recent } from "../basics/collections";
import { Tracked, type Key, type Site } from "../basics/tracked";
import type { TrackedPool } from "../commands/objects";
import type { DeviceClock } from "../commands/pool-usage";
import type { TrackedObject } from "../objects/object";
import { ObjectStore } from "../objects/store";
import { OpenObservations } from "../progress/proof";
import type { Point, Sequence, SequenceOwner } from "../progress/sequence";
import type { TrackedEvent } from "../sync/event";
import type { TrackedFence } from "../sync/fence";
import type { TrackedQueue } from "../sync/queue";
import type { TrackedSemaphore } from "../sync/semaphore";
import type { Swapchain } from "../sync/swapchain";
import { UnpromisedWaits } from "../sync/unpromised";
import type { Model } from "./model";

const REMEMBERED_ACTIVITY = 48;
const REMEMBERED_ACQUIRES = 8;

export interface Instance {
  settings: Readonly<Settings>;
}

/** What never changes. */
export type FixedDeviceFacts = Pick<
  Device,
  | "createdBy"
  | "features"
  | "extensions"
  | "families"
  | "queueCount"
  | "protectedNoFault"
  | "maxNestingLevel"
  | "maxTimelineDifference"
> & {
  /** It has an extension or a version that the registry lacks, whose calls go unseen. */
  readonly isNewerThanRegistry: boolean;
};

export interface TrackedSubmission extends Submission {
  readonly call: Site;
  readonly sequence: Sequence;
  /** The last position before it. */
  readonly after: number;
}

export interface Acquire {
  readonly call: Site;
  readonly image: number;
  readonly semaphore: TrackedSemaphore | undefined;
}

export class TrackedDevice extends Tracked implements Device, DeviceClock, SequenceOwner {
  name: string | undefined = undefined;
  readonly kind = "device";
  readonly isAmbiguous = false;
  readonly ordinal: number;
  readonly createdBy: CallSite;
  readonly features: ReadonlySet<string>;
  readonly extensions: ReadonlySet<string>;
  readonly families: readonly QueueFamily[];
  readonly queueCount: number;
  readonly protectedNoFault: boolean;
  readonly maxNestingLevel: number;
  readonly maxTimelineDifference: bigint;
  readonly isNewerThanRegistry: boolean;
  /** After a deferred creation, and since extensions keep adding calls that create pipelines. */
  mayHaveUnseenPipelines: boolean;

  readonly queues = new HandleMap<TrackedQueue>();
  readonly pools = new HandleMap<TrackedPool>();
  readonly fences = new HandleMap<TrackedFence>();
  readonly semaphores = new HandleMap<TrackedSemaphore>();
  readonly events = new HandleMap<TrackedEvent>();
  readonly swapchains = new HandleMap<Swapchain>();
  readonly objects = new ObjectStore();
  /** Holds buffers that were allocated from a handle that is no pool. */
  strayPool: TrackedPool | undefined = undefined;
  submitCount = 0;
  syncCount = 0;
  readonly poolChurn = new Map<number, number>();
  readonly recentActivity = new Recent<TrackedSubmission | Wait>(REMEMBERED_ACTIVITY);
  readonly observations = new OpenObservations();
  readonly unpromisedWaits = new UnpromisedWaits();
  readonly recentAcquires = new Recent<Acquire>(REMEMBERED_ACQUIRES);
  readonly submitters: Thread[] = [];
  /** From then on, waits return whatever the counters are. */
  isLost = false;
  hasSparseBinds = false;
  /** A call number. */
  lastEventPoll = 0;

  constructor(
    readonly model: Model,
    readonly instance: Instance,
    readonly key: Key,
    facts: FixedDeviceFacts,
  ) {
    super();
    this.ordinal = ++model.created.devices;
    this.createdBy = facts.createdBy;
    this.features = facts.features;
    this.extensions = facts.extensions;
    this.families = facts.families;
    this.queueCount = facts.queueCount;
    this.protectedNoFault = facts.protectedNoFault;
    this.maxNestingLevel = facts.maxNestingLevel;
    this.maxTimelineDifference = facts.maxTimelineDifference;
    this.isNewerThanRegistry = this.mayHaveUnseenPipelines = facts.isNewerThanRegistry;
    model.devices.add(this);
  }

  get settings(): Readonly<Settings> {
    return this.instance.settings;
  }

  get activity(): (TrackedSubmission | Wait)[] {
    return this.recentActivity.list();
  }

  get undestroyed(): (TrackedObject | TrackedFence | TrackedSemaphore)[] {
    const own = this.objects.list().filter(({ parent }) => !parent);
    return [...own, ...this.fences, ...this.semaphores]
      .filter(({ isAmbiguous }) => !isAmbiguous)
      .sort((a, b) => a.createdBy.number - b.createdBy.number || a.ordinal - b.ordinal);
  }

  get liveCount(): number {
    return this.model.buffers.size + this.fences.size + this.semaphores.size;
  }

  syncPositionsIn(sequence: Sequence): number[] {
    const positionsOf = (points: readonly Point[]): number[] =>
      points.filter((point) => point.sequence === sequence).map(({ position }) => position);
    const semaphores = [...this.semaphores].map(({ state }) => state);
    return [
      // A fence is due once all before it is proven.
      ...positionsOf([...this.fences].flatMap(({ proof }) => proof)).map((own) => own - 1),
      ...positionsOf(semaphores.flatMap(({ uses }) => uses)),
      ...positionsOf(semaphores.flatMap(({ present }) => present ?? [])),
      ...positionsOf(this.unpromisedWaits.list()),
    ];
  }

  /** Whether a handle that is not live may yet be valid. */
  mayNotHaveSeen(type: ObjectType, key: Key): boolean {
    if (type.name === "VkPipeline" && key !== 0 && this.mayHaveUnseenPipelines) return true;
    return this.isNewerThanRegistry && !this.objects.trace(type, key);
  }

  /** The unobserved work that the queue had been given by that place in the log. */
  workUpTo(queue: TrackedQueue, order: number): Point[] {
    const endOf = (sequence: Sequence): Point => {
      const next = this.activity.find(
        (entry): entry is TrackedSubmission =>
          entry.kind === "submission" && entry.sequence === sequence && entry.call.order > order,
      );
      return { sequence, position: next?.after ?? sequence.last };
    };
    return queue.sequences
      .filter(({ last, observed }) => last > observed)
      .map((sequence) => (sequence.lastOrder <= order ? sequence.end : endOf(sequence)));
  }
}
