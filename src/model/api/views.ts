// The model as rules see it: read-only, and part of the package's public interface.
import type { Settings } from "../../settings/defaults";
import type { RegionKind, Scopes } from "./scopes";
import type { CallSite, Thread } from "./sites";

export type { CallSite, Thread };

/** Like a ReadonlySet, in no particular order. */
export interface Collection<T> extends Iterable<T> {
  readonly size: number;
  has(item: T): boolean;
}

/** Or for a DeviceObject its type in plain words, such as "image view". */
export type ObjectKind =
  "device" | "queue" | "command pool" | "command buffer" | "fence" | "semaphore" | (string & {});

export interface VulkanObject {
  readonly kind: ObjectKind;
  readonly handle: bigint;
  readonly name: string | undefined;
  /** For messages: `command buffer "shadow pass"`, or `command buffer #3` if it has no name. */
  readonly label: string;
}

/** Any object of a device but a queue, a command pool, a command buffer, a fence or a semaphore. */
export interface DeviceObject extends VulkanObject {
  /** Such as "VkImageView". */
  readonly type: string;
  readonly createdBy: CallSite;
  readonly destroyedBy: CallSite | undefined;
  /** The pool of a set, or the swapchain of an image. It ends with that. */
  readonly parent: DeviceObject | undefined;
  /** What it needs directly: a view its image, an image its memory. A set's descriptors are not listed. */
  readonly holds: readonly DeviceObject[];
  /** One for each recording that needs it, however indirectly. */
  readonly heldBy: readonly Hold[];
  /** The pending ones among those, or if there are more than MOST_PENDING_HOLDS, the last recorded. */
  readonly pendingHolds: readonly Hold[];
}

export const MOST_PENDING_HOLDS = 100;

/** That a command buffer's recording needs an object. */
export interface Hold {
  /** The one with the command, which may be a secondary. */
  readonly buffer: CommandBuffer;
  readonly object: DeviceObject;
  /** The first command of the recording to need it in this way. */
  readonly call: CallSite;
  /** What lies between, from the object that the command names. Empty if it names this one. */
  readonly through: readonly DeviceObject[];
  /** If a draw uses it as a descriptor: its binding in the set that `through` begins with. */
  readonly binding: number | undefined;
  /** Work that needs it is not known to have finished. */
  readonly isPending: boolean;
}

export interface Engine {
  readonly type: number;
  readonly isForeign: boolean;
}

export interface FamilyEngine extends Engine {
  /** The external semaphore handle types that a foreign engine takes, if the driver says. */
  readonly semaphoreHandleTypes: number | undefined;
}

export interface QueueFamily {
  readonly index: number;
  /** `VkQueueFlags`, with the transfer bit wherever graphics or compute implies it. */
  readonly flags: number;
  /** How many of its queues the device was created with. */
  readonly queueCount: number;
  /** Undefined if the driver lacks VK_ARM_data_graph. */
  readonly engines: readonly FamilyEngine[] | undefined;
}

export interface Device extends VulkanObject {
  readonly createdBy: CallSite;
  readonly settings: Readonly<Settings>;
  /** Names of the enabled features, from all feature structures. */
  readonly features: ReadonlySet<string>;
  readonly extensions: ReadonlySet<string>;
  /** Every family of the physical device. */
  readonly families: readonly QueueFamily[];
  readonly queueCount: number;
  readonly protectedNoFault: boolean;
  readonly maxNestingLevel: number;
  /** `maxTimelineSemaphoreValueDifference`. */
  readonly maxTimelineDifference: bigint;
  /** Some call has returned `VK_ERROR_DEVICE_LOST`. From then on nothing is destroyed too early. */
  readonly isLost: boolean;
  readonly pools: Collection<Pool>;
  /** The live objects that the program must destroy, other than pools, oldest first. */
  readonly undestroyed: readonly (DeviceObject | Fence | Semaphore)[];
  readonly submitCount: number;
  /** The first few threads that have submitted work. */
  readonly submitters: readonly Thread[];
  /** The latest submissions and waits, oldest first. */
  readonly activity: readonly (Submission | Wait)[];
}

export interface Queue extends VulkanObject {
  readonly familyIndex: number;
  /** `VkDeviceQueueCreateFlags`. */
  readonly flags: number;
  /** Those that vkQueueBeginDebugUtilsLabelEXT has opened. */
  readonly labels: { readonly depth: number };
  /** How many labels and markers its command buffers have left open. Infinite if that is unknown. */
  readonly openRegions: Readonly<Record<RegionKind, number>>;
}

/** How a pool has been used. A recording's life is counted in the device's submits. */
export interface PoolUsage {
  readonly recordings: number;
  readonly longestFinishedLife: number;
  /** Resets of a single buffer, by vkResetCommandBuffer or by beginning it again. */
  readonly singleResets: number;
  readonly mostBuffers: number;
  /** How often `mostBuffers` rose with a submit, a wait, a begin or a pool reset since it last did. */
  readonly growthRounds: number;
  /** Whether `mostBuffers` rising now would be another round. */
  readonly roundIsOver: boolean;
  /** Pools from the same line, this one included, that were used and dropped within a few submits. */
  readonly shortLivedSiblings: number;
}

export interface Pool extends VulkanObject {
  readonly device: Device;
  readonly createdBy: CallSite;
  readonly destroyedBy: CallSite | undefined;
  readonly flags: number;
  /** Undefined if the pool was created for a family that the device does not have. */
  readonly family: QueueFamily | undefined;
  readonly hasAllocator: boolean;
  readonly engines: readonly Engine[];
  readonly buffers: Collection<CommandBuffer>;
  /** The buffers that are not in the initial state. */
  readonly usedBuffers: Collection<CommandBuffer>;
  readonly pendingCount: number;
  readonly usage: PoolUsage;
}

export type BufferState = "initial" | "recording" | "executable" | "pending" | "invalid";

export type Change = "destroyed" | "freed" | "reset" | "updated";

export type Invalidation =
  | { readonly cause: "end-failed"; readonly call: CallSite }
  | { readonly cause: "one-time-submit"; readonly call: CallSite }
  | {
      readonly cause: "secondary-changed";
      readonly call: CallSite;
      readonly secondary: CommandBuffer;
      /** What happened to the secondary, such as "reset". */
      readonly change: string;
    }
  | {
      readonly cause: "object-changed";
      readonly call: CallSite;
      /** That of a secondary, if the buffer only executes what held the object. */
      readonly hold: Hold;
      readonly change: Change;
    };

export interface Transition {
  readonly event: string;
  readonly state: BufferState | "freed";
  readonly call: CallSite;
  readonly submission: Submission | undefined;
}

/** A buffer's place in a submission that is not known to have finished. */
export interface PendingUse {
  readonly submission: Submission;
  readonly batch: number;
  readonly index: number;
  /** For a secondary: the buffer that was submitted. */
  readonly through: CommandBuffer | undefined;
}

export interface CommandBuffer extends VulkanObject {
  readonly pool: Pool;
  readonly level: "primary" | "secondary";
  readonly allocatedBy: CallSite;
  readonly freedBy: CallSite | undefined;
  readonly state: BufferState;
  /** The `VkCommandBufferUsageFlags` that it was last begun with. */
  readonly usage: number;
  readonly begunBy: CallSite | undefined;
  /** The device's `submitCount` when it was last begun. */
  readonly begunAtSubmit: number;
  /** Defined while the state is invalid. */
  readonly invalidation: Invalidation | undefined;
  /** The last use on each queue. Not empty while the state is pending. */
  readonly pendingUses: readonly PendingUse[];
  /** The secondaries that it executes directly, each with the call that recorded it. */
  readonly secondaries: ReadonlyMap<CommandBuffer, CallSite>;
  readonly nestingLevel: number;
  readonly scopes: Scopes;
  /** What its own commands need. Each secondary has its own list. Empty while it is invalid. */
  readonly holds: readonly Hold[];
  /** A command in the wrong state was reported and let through: what follows from it is no news. */
  readonly excused: boolean;
  /** Its last transitions, oldest first. */
  readonly history: readonly Transition[];
}

export interface Fence extends VulkanObject {
  /** "unknown" while it is shared outside Vulkan. */
  readonly status: "unsignalled" | "pending" | "signalled" | "unknown";
  readonly createdBy: CallSite;
  /** What signals it, or did, since it was last reset. */
  readonly submission: Submission | undefined;
  /** In place of a submission: the call that acquired a swapchain image with it. */
  readonly acquiredBy: CallSite | undefined;
  /** The last call that unsignalled it: a reset, or an export as a sync fd. */
  readonly resetBy: CallSite | undefined;
}

export interface Semaphore extends VulkanObject {
  readonly createdBy: CallSite;
  readonly isTimeline: boolean;
  /** The external handle types that it was created for, or imported from. */
  readonly handleTypes: number;
}

export interface SemaphoreUse {
  readonly semaphore: Semaphore;
  /** For a timeline semaphore. */
  readonly value: bigint | undefined;
}

/** One call that put work on a queue. */
export interface Submission {
  readonly kind: "submission";
  readonly call: CallSite;
  readonly queue: Queue;
  readonly fence: Fence | undefined;
  /** The last timeline value that it signals. */
  readonly timelineSignal: SemaphoreUse | undefined;
  /** Of all its batches. */
  readonly waits: readonly SemaphoreUse[];
  readonly signals: readonly SemaphoreUse[];
}

export interface WaitTarget {
  readonly object: VulkanObject;
  readonly value: bigint | undefined;
  /** For a fence: what it stood for at the time. */
  readonly submission: Submission | undefined;
  /** In place of a submission: the acquire that signalled the fence, or the call that created it so. */
  readonly signalledBy?: CallSite | undefined;
}

/** A wait or a poll. */
export interface Wait {
  readonly kind: "wait";
  readonly call: CallSite;
  /** False if it timed out, or found the work not ready. */
  readonly done: boolean;
  readonly any: boolean;
  /** The first few. Empty for an event or a swapchain. */
  readonly targets: readonly WaitTarget[];
}
