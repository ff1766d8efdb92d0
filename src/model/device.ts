import type { Settings } from "../settings/defaults";
import type { TrackedBuffer } from "./buffer";
import type { Call, CallEvent } from "./calls";
import { HandleMap, Recent } from "./collections";
import type { TrackedEvent } from "./event";
import type { TrackedFence } from "./fence";
import type { Model } from "./model";
import type { TrackedPool } from "./pool";
import type { TrackedQueue } from "./queue";
import type { TrackedSemaphore } from "./semaphore";
import type { Swapchain } from "./swapchain";
import { Tracked, type Key } from "./tracked";
import type { CallSite, Device, QueueFamily, Submission, Wait } from "./views";

const REMEMBERED_ACTIVITY = 48;

/** The model's own objects, for the `M` of calls.ts. */
export interface Own {
  device: TrackedDevice;
  pool: TrackedPool;
  buffer: TrackedBuffer;
  queue: TrackedQueue;
  fence: TrackedFence;
  semaphore: TrackedSemaphore;
}

export type OwnCall<Event extends CallEvent = CallEvent> = Call<Event, Own>;

export interface Instance {
  settings: Readonly<Settings>;
}

export type DeviceFacts = Pick<
  Device,
  | "createdBy"
  | "features"
  | "extensions"
  | "families"
  | "queueCount"
  | "protectedNoFault"
  | "maxNestingLevel"
>;

export class TrackedDevice extends Tracked implements Device {
  readonly kind = "device";
  readonly ordinal: number;
  readonly createdBy: CallSite;
  readonly features: ReadonlySet<string>;
  readonly extensions: ReadonlySet<string>;
  readonly families: readonly QueueFamily[];
  readonly queueCount: number;
  readonly protectedNoFault: boolean;
  readonly maxNestingLevel: number;

  readonly queues = new HandleMap<TrackedQueue>();
  readonly pools = new HandleMap<TrackedPool>();
  readonly fences = new HandleMap<TrackedFence>();
  readonly semaphores = new HandleMap<TrackedSemaphore>();
  readonly events = new Map<Key, TrackedEvent>();
  readonly swapchains = new Map<Key, Swapchain>();
  /** Holds buffers that were allocated from a handle that is no pool. */
  strayPool: TrackedPool | undefined;
  submitCount = 0;
  readonly recentActivity = new Recent<Submission | Wait>(REMEMBERED_ACTIVITY);
  /** Short-lived pools, counted by the address that created them. */
  readonly poolChurn = new Map<number, number>();

  /** `id` is the shim's name for the device. */
  constructor(
    readonly model: Model,
    readonly instance: Instance,
    readonly id: number,
    readonly key: Key,
    facts: DeviceFacts,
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
  }

  get settings(): Readonly<Settings> {
    return this.instance.settings;
  }

  get activity(): (Submission | Wait)[] {
    return this.recentActivity.list();
  }
}
