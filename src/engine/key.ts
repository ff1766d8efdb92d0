// What a precondition is given: one key of a call, with no more in it than the shim looks the key up by.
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

/** The objects that call-keys.ts gives each call's keys. One that may be undefined is so in the others. */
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
  /** The call has a bad pointer or handle. */
  readonly isMalformed: boolean;
}

/** About the key's subject. See key-flags.ts. */
type KeyFlags = { readonly [Name in keyof typeof KeyFlag as `is${Name}`]: boolean };

type RowOf<Table, Event> = Event extends keyof Table ? Readonly<Table[Event]> : unknown;

export type CacheKey<Event extends CallEvent = CallEvent> = {
  [E in Event]: KeyBase<E> & KeyFlags & RowOf<KeyArguments, E> & RowOf<KeyObjects, E>;
}[Event];

const FLAG_MEMBERS = Object.entries(KeyFlag).map(([name, bit]) => [`is${name}`, bit] as const);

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
