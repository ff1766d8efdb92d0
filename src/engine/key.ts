// What a precondition is given: one cache key of a call, which holds only what the shim looks up.
import type {
  Allocator,
  Call,
  CallEvent,
  Continuation,
  InheritanceInfo,
  ScopeChange,
} from "../model/api/calls";
import type { InnerState, PassState } from "../model/api/scopes";
import type { JudgedCall } from "../model/effects/calls";
import type { CommandClass } from "../vulkan/recorded-command";
import type { BufferFacts, DeviceFacts, FenceFacts, PoolFacts, QueueFacts } from "./facts";
import { passState } from "./scope-facts";
import { KeyFlag } from "./key-flags";
import type { KeyParts } from "./call-keys";

export interface StructureFacts {
  readonly sType: number;
  readonly chain: readonly { readonly sType: number }[];
  readonly chainBreak: { readonly reason: string } | undefined;
}

interface BeginFacts extends StructureFacts {
  readonly flags: number;
  readonly inheritance:
    | (StructureFacts &
        Pick<InheritanceInfo, "occlusionQueryEnable" | "queryFlags" | "pipelineStatistics">)
    | undefined;
}

export interface ContinuationFacts extends Pick<
  Continuation,
  "isRenderPassDead" | "isFramebufferDead" | "framebufferShape" | "mixedColorCount"
> {
  readonly pass: PassState;
}

interface PoolCreateFacts extends StructureFacts {
  readonly flags: number;
  readonly queueFamilyIndex: number;
}

/**
 * What the shim's digest has of each call's arguments (layer/capture/copier.h). That is every copied
 * 32-bit value outside arrays, but of one whose name ends in Count only whether it is 0. Of passes
 * and queries it is what the hints of layer/hooks/commands/passes.c add.
 */
interface KeyArguments {
  vkCreateCommandPool: {
    createInfo: PoolCreateFacts | undefined;
    allocator: Allocator | undefined;
  };
  vkDestroyCommandPool: { allocator: Allocator | undefined };
  vkResetCommandPool: { flags: number };
  vkTrimCommandPool: { flags: number };
  vkAllocateCommandBuffers: {
    allocateInfo: (StructureFacts & { readonly level: number }) | undefined;
    isEmpty: boolean;
  };
  vkFreeCommandBuffers: { isEmpty: boolean };
  vkBeginCommandBuffer: {
    beginInfo: BeginFacts | undefined;
    continuation: ContinuationFacts | undefined;
  };
  vkResetCommandBuffer: { flags: number };
  exportPayload: { isCopy: boolean };
  vkCmd: { command: CommandClass };
  vkCmdExecuteCommands: { command: CommandClass; isEmpty: boolean };
  scopeCommand: Pick<ScopeChange, "name" | "action" | "kind"> & {
    pass: PassState | undefined;
    inner: Omit<InnerState, "place"> | undefined;
    current: InnerState | undefined;
  };
}

/** Rejects the two kinds of value that are most easily taken for part of the digest. */
type Digested<T> = {
  [Name in keyof T]: Name extends "count" | `${string}Count`
    ? never
    : T[Name] extends bigint
      ? never
      : T[Name];
};

const ARGUMENTS: {
  readonly [Event in keyof KeyArguments]: (call: Call<Event>) => Digested<KeyArguments[Event]>;
} = {
  vkCreateCommandPool: ({ createInfo, allocator }) => ({ createInfo, allocator }),
  vkDestroyCommandPool: ({ allocator }) => ({ allocator }),
  vkResetCommandPool: ({ flags }) => ({ flags }),
  vkTrimCommandPool: ({ flags }) => ({ flags }),
  vkAllocateCommandBuffers: ({ allocateInfo }) => ({
    allocateInfo,
    isEmpty: allocateInfo?.commandBufferCount === 0,
  }),
  vkFreeCommandBuffers: ({ count }) => ({ isEmpty: count === 0 }),
  vkBeginCommandBuffer: ({ beginInfo, continuation }) => ({ beginInfo, continuation }),
  vkResetCommandBuffer: ({ flags }) => ({ flags }),
  exportPayload: ({ isCopy }) => ({ isCopy }),
  vkCmd: ({ command }) => ({ command }),
  vkCmdExecuteCommands: ({ command, count }) => ({ command, isEmpty: count === 0 }),
  scopeCommand: ({ name, action, kind, pass, inner, current }) => ({
    name,
    action,
    kind,
    pass: passState(pass),
    inner,
    current,
  }),
};

/** The objects that call-keys.ts puts in each call's keys. An optional one is in only some of them. */
interface KeyObjects {
  vkDestroyCommandPool: { pool: PoolFacts | undefined };
  vkResetCommandPool: { pool: PoolFacts | undefined };
  vkTrimCommandPool: { pool: PoolFacts | undefined };
  vkAllocateCommandBuffers: { pool: PoolFacts | undefined };
  vkFreeCommandBuffers: { pool: PoolFacts | undefined; buffer: BufferFacts | undefined };
  vkBeginCommandBuffer: { buffer: BufferFacts };
  vkEndCommandBuffer: { buffer: BufferFacts };
  vkResetCommandBuffer: { buffer: BufferFacts };
  vkCmd: { buffer: BufferFacts };
  scopeCommand: { buffer: BufferFacts };
  vkCmdExecuteCommands: { buffer: BufferFacts; secondary: BufferFacts | undefined };
  vkQueueSubmit: {
    queue: QueueFacts | undefined;
    buffer: BufferFacts | undefined;
    fence: FenceFacts | undefined;
  };
  vkResetFences: { fence: FenceFacts | undefined };
  vkDestroyFence: { fence: FenceFacts | undefined };
  vkQueueBindSparse: { fence: FenceFacts | undefined };
  vkQueuePresentKHR: { fence: FenceFacts | undefined };
  vkAcquireNextImageKHR: { fence: FenceFacts | undefined };
  importPayload: { fence: FenceFacts | undefined };
  exportPayload: { fence: FenceFacts | undefined };
}

interface KeyBase<Event> {
  readonly event: Event;
  readonly device: DeviceFacts;
  /** The call has `badPointers` or `badHandles`. */
  readonly isMalformed: boolean;
}

/** About the key's subject: the listed buffer or fence if it has one, or else the call's own object. */
export interface KeyFlags {
  /**
   * Work that is not known to have finished may need it. In a call that destroys or updates device
   * objects, this is said of any of them.
   */
  readonly isPending: boolean;
  /** The call has listed this buffer before, or the buffer that is to execute it does so already. */
  readonly isRepeated: boolean;
  /** In a submit: the key is for a protected batch, or for a buffer in one. */
  readonly isInProtectedBatch: boolean;
  /** In a submit: the buffer is not listed itself, but executed by one that is. */
  readonly isSubmittedIndirectly: boolean;
  /** In vkFreeCommandBuffers: the buffer was not allocated from the pool that the call names. */
  readonly isFromOtherPool: boolean;
  /** In vkAllocateCommandBuffers: the call takes the pool past some rule's `budget`. */
  readonly isOverBudget: boolean;
  /**
   * The call has a fault that no other member shows: a dead handle, an unusable descriptor, an active
   * query, a misused semaphore, an unbalanced label, a broken suspension, a secondary for another
   * framebuffer, or an object that outlives its device.
   */
  readonly hasFault: boolean;
}

const FLAG_BITS: Record<keyof KeyFlags, number> = {
  isPending: KeyFlag.Pending,
  isRepeated: KeyFlag.Repeated,
  isInProtectedBatch: KeyFlag.Protected,
  isSubmittedIndirectly: KeyFlag.Executed,
  isFromOtherPool: KeyFlag.FromOtherPool,
  isOverBudget: KeyFlag.OverBudget,
  hasFault: KeyFlag.Fault,
};

type RowOf<Table, Event> = Event extends keyof Table ? Readonly<Table[Event]> : unknown;

/** A call has a key for its own object, and one for each buffer and fence that it lists. */
export type CacheKey<Event extends CallEvent = CallEvent> = {
  [E in Event]: KeyBase<E> & KeyFlags & RowOf<KeyArguments, E> & RowOf<KeyObjects, E>;
}[Event];

const FLAG_MEMBERS = Object.entries(FLAG_BITS);

export function keyOf(call: JudgedCall, { subject, context, flags }: KeyParts): CacheKey {
  const argumentsOf = (ARGUMENTS as Partial<Record<CallEvent, unknown>>)[call.event] as
    ((call: Call) => object) | undefined;
  const key: Record<string, unknown> = {
    event: call.event,
    device: call.device,
    isMalformed: call.badPointers.length + call.badHandles.length > 0,
    ...argumentsOf?.(call),
  };
  for (const [name, bit] of FLAG_MEMBERS) key[name] = (flags & bit) !== 0;
  if (context) key[context.as] = context.facts;
  if (subject) key[subject.as] = subject.facts;
  return key as unknown as CacheKey;
}
