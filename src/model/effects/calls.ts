// Every call as the model sees it: those that rules judge, with its own objects, and those that no
// rule sees.
import type { ObjectType } from "../../vulkan/objects";
import type {
  BaseCall,
  CallEvent,
  JudgedParameters,
  NamedObjects,
  SemaphoreOperation,
} from "../api/calls";
import type { RegionKind } from "../api/scopes";
import type { Label } from "../basics/labels";
import type { Key, Site, Tracked } from "../basics/tracked";
import type { TrackedBuffer, TrackedPool } from "../commands/objects";
import type { TrackedDevice } from "../device/device";
import type { Run } from "../objects/descriptors";
import type { TrackedObject } from "../objects/object";
import type { EventState, TrackedEvent } from "../sync/event";
import type { TrackedFence } from "../sync/fence";
import type { TrackedQueue } from "../sync/queue";
import type { TrackedSemaphore } from "../sync/semaphore";
import type { Sharing } from "../sync/sharing";
import type { PresentName, Swapchain } from "../sync/swapchain";

/** The model's own objects, for the `M` of api/calls.ts. */
export interface TrackedViews {
  site: Site;
  device: TrackedDevice;
  pool: TrackedPool;
  buffer: TrackedBuffer;
  queue: TrackedQueue;
  fence: TrackedFence;
  semaphore: TrackedSemaphore;
  object: TrackedObject;
  update: Run;
}

/** How a wait or a poll went. */
export interface Outcome {
  /** The latest order in the log when it began. */
  readonly began: number;
  /** A lost device counts as done. */
  readonly result: "done" | "not ready" | "failed";
  readonly isDeviceLost: boolean;
}

export interface Made {
  /** The new handles. There are none yet when the call is judged, and none if it fails. */
  made: readonly Key[];
}

export interface NewObject {
  readonly type: ObjectType;
  readonly key: Key;
  readonly parent?: TrackedObject | undefined;
  readonly holds: readonly TrackedObject[];
  readonly requires?: TrackedObject["requires"] | undefined;
  /** For a set, those of its layout. */
  readonly details?: object | undefined;
  /** Its handle may be garbage, or its end may go unseen. */
  readonly isUncertain: boolean;
}

export interface Named extends NamedObjects<TrackedViews> {
  /** Handles that may be of objects whose creation vkpool cannot see. */
  unseen: readonly Pick<NewObject, "type" | "key">[];
  /** The sets, pipelines and shader objects of a draw. */
  drawnWith: readonly TrackedObject[];
}

export const NOTHING_NAMED: Readonly<Named> = {
  objects: [],
  deadHandles: [],
  unusableDescriptors: [],
  unpushedDescriptors: [],
  activeQueries: [],
  unseen: [],
  drawnWith: [],
};

/** What the handlers that have opted in to a call get beside the rest of it. See api/opt-in.ts. */
export interface OptIn {
  readonly event: string;
  readonly [member: string]: unknown;
}

export interface Labelling {
  owner: TrackedQueue | TrackedBuffer | undefined;
  kind: RegionKind;
  label: Label;
}

/** An object is undefined if the handle is not one that vkpool saw being created. */
interface UnjudgedParameters {
  getQueue: Made & { familyIndex: number; flags: number };
  waitForQueue: { queue: TrackedQueue | undefined; outcome: Outcome };
  waitForDevice: { outcome: Outcome };

  createFence: Made & { isSignalled: boolean; isNamed?: boolean };
  /** A display or the device signals it. */
  registerEvent: Made;
  shareFence: { fence: TrackedFence | undefined; sharing: Sharing };
  waitForFences: { fences: readonly (TrackedFence | undefined)[]; any: boolean; outcome: Outcome };

  /** `initialValue` is undefined for a binary semaphore. */
  createSemaphore: Made & {
    initialValue: bigint | undefined;
    handleTypes: number;
    isNamed: boolean;
  };
  shareSemaphore: { semaphore: TrackedSemaphore | undefined; sharing: Sharing; handleType: number };
  waitForSemaphores: {
    waits: readonly SemaphoreOperation<TrackedViews>[];
    any: boolean;
    outcome: Outcome;
  };
  readCounter: { semaphore: TrackedSemaphore | undefined; value: bigint; outcome: Outcome };

  changeEvent: { target: TrackedEvent | undefined; to: EventState };
  recordEventChange: {
    buffer: TrackedBuffer | undefined;
    target: TrackedEvent | undefined;
    to: EventState;
    stages: bigint;
    commandCount: number;
  };
  /** It is done if the event is set, and not ready if it is reset. */
  pollEvent: { target: TrackedEvent | undefined; outcome: Outcome };

  acquire: {
    swapchain: Key;
    image: number;
    signalsNothing: boolean;
    semaphore: TrackedSemaphore | undefined;
    fence: TrackedFence | undefined;
  };
  waitForPresent: { swapchain: Swapchain | undefined; id: bigint; outcome: Outcome };
  /** `ids` are of the presents whose queue operations the timings show to be over. */
  readPresentTimings: {
    swapchain: Swapchain | undefined;
    namedBy: PresentName;
    ids: readonly bigint[];
  };

  /** The handles of a deferred creation appear later, unseen. */
  createObjects: { created: readonly NewObject[]; isDeferred: boolean };
  bindMemory: { bindings: readonly { resource: TrackedObject; memory: TrackedObject }[] };
  getAddress: { object: TrackedObject | undefined; address: bigint };
  readQueries: {
    queryPool: TrackedObject | undefined;
    first: number;
    count: number;
    isPartial: boolean;
  };

  setName: { object: Tracked | undefined; name: string };
  beginLabel: Labelling;
  insertLabel: Labelling;
  /** The second record of a command whose first has said all, or a call that is only watched or opted in to. */
  nothing: { optIn?: OptIn };
}

export type ModelParameters = JudgedParameters<TrackedViews> &
  UnjudgedParameters & {
    vkCreateCommandPool: Made;
    vkAllocateCommandBuffers: Made;
    vkCmd: Named & { optIn?: OptIn };
    /** A set that is updated in a way that cannot be read. */
    updateDescriptorSets: { unreadSet: TrackedObject | undefined };
  };

export type ModelEvent = keyof ModelParameters;

export type ModelCall<Event extends ModelEvent = ModelEvent> = {
  [E in Event]: BaseCall<E, TrackedViews> & Readonly<ModelParameters[E]>;
}[Event];

export type JudgedCall = ModelCall<CallEvent>;

/** What each of those calls does to the model. */
export type Effects<Event extends ModelEvent = ModelEvent> = {
  readonly [E in Event]: (call: ModelCall<E>) => void;
};
