// The calls that rules judge. `M` lets the model see the same calls with its own, mutable objects.
import { BindingMask } from "../../vulkan/descriptor-types";
import type { RecordedCommand } from "../../vulkan/recorded-command";
import type { InnerKind, PassKind, ScopeCommandName } from "../../vulkan/scope-commands";
import type { InnerScope, PassScope, RegionKind, RenderPassShape } from "./scopes";
import type {
  CallSite,
  CommandBuffer,
  Device,
  DeviceObject,
  Engine,
  Fence,
  Pool,
  Queue,
  Semaphore,
} from "./views";

export interface Views {
  site: CallSite;
  device: Device;
  pool: Pool;
  buffer: CommandBuffer;
  queue: Queue;
  fence: Fence;
  semaphore: Semaphore;
  object: DeviceObject;
  update: DescriptorUpdate;
}

/** A pointer that had to be followed and could not. */
export interface BadPointer {
  /** Such as `pSubmits[1].pCommandBuffers`. */
  readonly at: string;
  readonly address: bigint;
  /** For an array: how many elements it was said to have. */
  readonly count: number | undefined;
  /** For a pointer of a `vkCmd*` command: the VUID that it breaks. */
  readonly id?: string;
}

/** A handle that is not a live object of the call's device. */
export interface BadHandle<M extends Views = Views> {
  readonly at: string;
  readonly kind: "command pool" | "command buffer";
  readonly handle: bigint;
  /** What the handle is on another device, or was until recently. */
  readonly object: M["pool"] | M["buffer"] | undefined;
}

/** A handle in a command that is not a live object of the device, or holds one that is destroyed. */
export interface DeadHandle {
  /** Such as `pImageMemoryBarriers[2].image`. */
  readonly at: string;
  /** The VUID that it breaks. */
  readonly id: string;
  /** The middle of that, such as `VkImageMemoryBarrier-image`. */
  readonly parameter: string;
  readonly kind: string;
  readonly handle: bigint;
  /** What the handle is, or was until recently. */
  readonly object: DeviceObject | undefined;
  /** The one that is destroyed: `object`, or something that it holds. */
  readonly lost: DeviceObject | undefined;
}

/** A descriptor that a draw uses, and that is not valid. */
export interface UnusableDescriptor {
  readonly set: DeviceObject;
  readonly setNumber: number;
  readonly binding: number;
  /** The pipeline or shader object. */
  readonly user: DeviceObject;
  /** As in DeadHandle. Both are undefined if it was never written. */
  readonly object: DeviceObject | undefined;
  readonly lost: DeviceObject | undefined;
}

/** A push descriptor that a draw uses, and that is not valid. */
export interface UnpushedDescriptor extends Pick<
  UnusableDescriptor,
  "setNumber" | "binding" | "user"
> {
  /** Something else of its set has been pushed. */
  readonly isSetPushed: boolean;
  /** Its immutable sampler, if that is destroyed. Otherwise no push has written it. */
  readonly lost: DeviceObject | undefined;
}

/** What a `vkCmd*` command has to do with objects. */
export interface NamedObjects<M extends Views = Views> {
  /** The live ones among its arguments. */
  objects: readonly M["object"][];
  deadHandles: readonly DeadHandle[];
  /** Listed only at the recording's first draw with that set and that pipeline or shader. */
  unusableDescriptors: readonly UnusableDescriptor[];
  /** Likewise. */
  unpushedDescriptors: readonly UnpushedDescriptor[];
  /** Those among the queries that it resets or copies. */
  activeQueries: readonly InnerScope[];
}

/** A write or a copy into one binding of a set. */
export interface DescriptorUpdate {
  readonly set: DeviceObject;
  readonly binding: number;
  /** `VkDescriptorBindingFlags`. */
  readonly bindingFlags: number;
}

/** Whether the update changes what a recording that has bound the set relies on. */
export const disturbsHolders = ({ bindingFlags }: DescriptorUpdate): boolean =>
  !(bindingFlags & BindingMask.Updatable);

export interface ChainLink {
  readonly sType: number;
  /** In a pool's chain: the link read as a list of engines, whatever its `sType` says. */
  readonly engineList: {
    readonly count: number;
    /** The array's address, if it cannot be read. */
    readonly badAddress: bigint | undefined;
    /** Empty if the array cannot be read or is too long to copy. */
    readonly engines: readonly Engine[];
  };
}

export interface Structure {
  readonly sType: number;
  readonly chain: readonly ChainLink[];
  /** How the chain ends, unless with NULL. */
  readonly chainBreak:
    { readonly reason: "unreadable" | "cycle" | "too long"; readonly address: bigint } | undefined;
}

/** Which members of a `VkAllocationCallbacks` are not NULL. */
export interface Allocator {
  readonly pfnAllocation: boolean;
  readonly pfnReallocation: boolean;
  readonly pfnFree: boolean;
  readonly pfnInternalAllocation: boolean;
  readonly pfnInternalFree: boolean;
}

export interface BaseCall<Event extends string, M extends Views> {
  readonly event: Event;
  readonly site: M["site"];
  readonly device: M["device"];
  /** What is listed in these two is undefined, or missing, in the rest of the call. */
  readonly badPointers: readonly BadPointer[];
  readonly badHandles: readonly BadHandle<M>[];
}

export interface PoolCreateInfo extends Structure {
  readonly flags: number;
  readonly queueFamilyIndex: number;
  /** From the chain's `VkDataGraphProcessingEngineCreateInfoARM`, if it has one. */
  readonly engineList: ChainLink["engineList"] | undefined;
}

export interface AllocateInfo extends Structure {
  readonly level: number;
  readonly commandBufferCount: number;
}

export interface InheritanceInfo extends Structure {
  readonly occlusionQueryEnable: boolean;
  readonly queryFlags: number;
  readonly pipelineStatistics: number;
}

export interface BeginInfo extends Structure {
  readonly flags: number;
  /** Never read for a primary. */
  readonly inheritance: InheritanceInfo | undefined;
}

/** What a secondary that is begun with RENDER_PASS_CONTINUE says of its pass. */
export interface Continuation {
  readonly pass: PassScope;
  /** The handle is neither null nor live. */
  readonly isRenderPassDead: boolean;
  readonly isFramebufferDead: boolean;
  /** Of the render pass that the framebuffer was created with. */
  readonly framebufferShape: RenderPassShape | undefined;
  readonly framebufferPassCreatedBy: CallSite | undefined;
  /** For dynamic rendering: the `colorAttachmentCount` of a `VkAttachmentSampleCountInfoAMD`. */
  readonly mixedColorCount?: number | undefined;
}

/** A command that opens or closes a scope, or moves to the next subpass. */
export interface ScopeChange {
  /** The command's promoted name. */
  name: ScopeCommandName;
  action: "begin" | "next" | "end";
  kind: PassKind | InnerKind;
  /** The pass that it begins. */
  pass: PassScope | undefined;
  /** For the next subpass. */
  takesSecondaries: boolean;
  /** Any other scope that it begins or ends, and that scope as it is open now, if it is. */
  inner: Omit<InnerScope, "place"> | undefined;
  current: InnerScope | undefined;
}

export interface SemaphoreOperation<M extends Views = Views> {
  readonly semaphore: M["semaphore"];
  readonly value: bigint | undefined;
  /** Its place in the program's list. */
  readonly index: number;
}

/** How many semaphores a batch lists, and how many values its `VkTimelineSemaphoreSubmitInfo` has. */
export interface ValueCounts {
  readonly semaphores: number;
  /** Undefined without that structure. */
  readonly values: number | undefined;
}

export interface PresentedImage<M extends Views = Views> {
  readonly swapchain: bigint | number;
  readonly index: number;
  /** 0 if it has none. */
  readonly id: bigint;
  /** The same for the `presentID` of VK_GOOGLE_display_timing. */
  readonly displayId: bigint;
  readonly fence: M["fence"] | undefined;
}

/** An import into a fence or a semaphore, or an export from one. */
interface Transfer<M extends Views> {
  fence: M["fence"] | undefined;
  semaphore: M["semaphore"] | undefined;
  /** It exports one signal, as a sync fd. */
  isCopy: boolean;
}

export interface Batch<M extends Views = Views> {
  readonly isProtected: boolean;
  readonly buffers: readonly (M["buffer"] | undefined)[];
  readonly waits: readonly SemaphoreOperation<M>[];
  readonly signals: readonly SemaphoreOperation<M>[];
  /** Those of its buffers' `VkRenderPassStripeSubmitInfoARM`. */
  readonly stripeSignals?: readonly SemaphoreOperation<M>[];
  /** Another API can wait for that. */
  readonly releasesKeyedMutex?: boolean;
  /** Only where the two counts differ. */
  readonly unevenWaits?: ValueCounts | undefined;
  readonly unevenSignals?: ValueCounts | undefined;
}

/** One of two calls that use a pool at the same time. */
export interface PoolUser {
  readonly site: CallSite;
  /** It only executes a secondary from the pool. */
  readonly reads: boolean;
}

/** What each call has beyond BaseCall. Aliases arrive under the same name; `site.command` is exact. */
export interface JudgedParameters<M extends Views> {
  vkCreateCommandPool: { createInfo: PoolCreateInfo | undefined; allocator: Allocator | undefined };
  vkDestroyCommandPool: { pool: M["pool"] | undefined; allocator: Allocator | undefined };
  vkResetCommandPool: { pool: M["pool"] | undefined; flags: number };
  vkTrimCommandPool: { pool: M["pool"] | undefined; flags: number };
  vkAllocateCommandBuffers: { pool: M["pool"] | undefined; allocateInfo: AllocateInfo | undefined };
  vkFreeCommandBuffers: {
    pool: M["pool"] | undefined;
    count: number;
    buffers: readonly (M["buffer"] | undefined)[];
  };
  vkBeginCommandBuffer: {
    buffer: M["buffer"];
    beginInfo: BeginInfo | undefined;
    continuation: Continuation | undefined;
  };
  vkEndCommandBuffer: { buffer: M["buffer"]; commandCount: number };
  vkResetCommandBuffer: { buffer: M["buffer"]; flags: number };
  /** Every `vkCmd*` command. */
  vkCmd: NamedObjects<M> & { buffer: M["buffer"]; command: RecordedCommand };
  vkCmdExecuteCommands: NamedObjects<M> & {
    buffer: M["buffer"];
    command: RecordedCommand;
    /** How many commands the buffer has with this one. */
    commandCount: number;
    count: number;
    args: { readonly commandBufferCount: number };
    secondaries: readonly (M["buffer"] | undefined)[];
  };
  /** These two come after the command's `vkCmd`, with the same `site.command`. */
  scopeCommand: ScopeChange & { buffer: M["buffer"] };
  /** It has either a buffer or a queue. */
  endLabel: { buffer: M["buffer"] | undefined; queue: M["queue"] | undefined; kind: RegionKind };
  /** vkQueueSubmit and vkQueueSubmit2. */
  vkQueueSubmit: {
    version: 1 | 2;
    queue: M["queue"] | undefined;
    batches: readonly Batch<M>[];
    fence: M["fence"] | undefined;
    /** The fence is not NULL, but none that vkpool saw being created. */
    hasUnknownFence: boolean;
  };
  vkQueueBindSparse: {
    queue: M["queue"] | undefined;
    batches: readonly Batch<M>[];
    fence: M["fence"] | undefined;
    hasUnknownFence: boolean;
  };
  vkQueuePresentKHR: {
    queue: M["queue"] | undefined;
    waits: readonly SemaphoreOperation<M>[];
    images: readonly PresentedImage<M>[];
  };
  /** vkAcquireNextImageKHR and vkAcquireNextImage2KHR. */
  vkAcquireNextImageKHR: {
    semaphore: M["semaphore"] | undefined;
    fence: M["fence"] | undefined;
    /** Both handles are NULL. */
    signalsNothing: boolean;
  };
  vkSignalSemaphore: { semaphore: M["semaphore"] | undefined; value: bigint };
  vkWaitSemaphores: { waits: readonly SemaphoreOperation<M>[] };
  vkGetSemaphoreCounterValue: { semaphore: M["semaphore"] | undefined };
  vkDestroySemaphore: { semaphore: M["semaphore"] | undefined };
  /** vkImportFenceFdKHR, vkImportSemaphoreFdKHR, and their twins for Windows handles. */
  importPayload: Transfer<M>;
  /** vkGetFenceFdKHR, vkGetSemaphoreFdKHR, and their twins for Windows handles. */
  exportPayload: Transfer<M>;
  /** Twice a second, while a vkWaitForFences with no timeout may lack the work that would end it. */
  stalledWait: {
    fences: readonly (M["fence"] | undefined)[];
    any: boolean;
    waitedMilliseconds: number;
    /** For how long the process has made no call that vkpool follows, and hardly used a processor. */
    quietMilliseconds: number;
  };
  vkResetFences: { fences: readonly (M["fence"] | undefined)[] };
  vkDestroyFence: { fence: M["fence"] | undefined };
  /** Every call that destroys or frees a DeviceObject. Handles that are not live are left out. */
  destroyObjects: { objects: readonly M["object"][] };
  vkResetDescriptorPool: { descriptorPool: M["object"] | undefined };
  /** vkUpdateDescriptorSets and vkUpdateDescriptorSetWithTemplate. */
  updateDescriptorSets: { updates: readonly M["update"][] };
  vkDestroyDevice: unknown;
  /** In place of a call whose first parameter is not a live command buffer. */
  staleBuffer: unknown;
  /** Before a call, if another thread is inside the same pool. */
  threadOverlap: {
    pool: M["pool"] | undefined;
    buffer: M["buffer"] | undefined;
    reads: boolean;
    other: PoolUser;
  };
  /** The same for a queue. Either call may be a vkDeviceWaitIdle. */
  queueOverlap: { queue: M["queue"] | undefined; other: CallSite };
}

export type CallEvent = keyof JudgedParameters<Views>;

export type Call<Event extends CallEvent = CallEvent, M extends Views = Views> = {
  [E in Event]: BaseCall<E, M> & Readonly<JudgedParameters<M>[E]>;
}[Event];
